namespace Bench.Dvbt;

/// <summary>A mode's sizes in samples and bits.</summary>
internal static class ModeSizes
{
    public const int SymbolsPerFrame = 68;
    public const int SymbolsPerSuperFrame = 4 * SymbolsPerFrame;

    extension(DvbtMode mode)
    {
        public int FftPoints => (int)mode.Fft;

        public int GuardSamples => (int)mode.Fft / (int)mode.Guard;

        public int SymbolSamples => mode.FftPoints + mode.GuardSamples;

        /// <summary>The carrier at 0 Hz.</summary>
        public int CentreCarrier => mode.Carriers / 2;

        public int BitsPerCell => (int)mode.Constellation;

        /// <summary>The bits of one symbol that enter the convolutional coder, and leave the Viterbi decoder.</summary>
        public int BitsPerSymbol => mode.DataCells * mode.BitsPerCell * (int)mode.CodeRate / ((int)mode.CodeRate + 1);

        /// <summary>The mean power of the constellation whose points are odd integers.</summary>
        public int ConstellationPower => 2 * ((1 << mode.BitsPerCell) - 1) / 3;

        public double SamplesIn(Delay delay) => delay.Seconds * mode.SampleRateHz;
    }
}
