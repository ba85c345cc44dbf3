namespace Bench.Dvbt;

/// <summary>The EN 300 744 modulator, from the outer coder's bytes to samples. It starts at symbol 0 of a super-frame.</summary>
internal sealed class Modulator(DvbtMode mode, CodedPacketReader read, BufferPool pool) : SampleSource
{
    readonly InnerCoder innerCoder = new(mode, read);
    readonly BitInterleaver<byte> bitInterleaver = new(mode.BitsPerCell, bit => (byte)(1 << (mode.BitsPerCell - 1 - bit)), inverse: false);
    readonly Mapper mapper = new(mode, (float)CellAmplitude(mode), pool);
    readonly Fft fft = new(mode.FftPoints, pool);
    readonly Buffer<byte> cells = pool.Take<byte>(mode.DataCells);
    readonly ComplexBuffer carriers = pool.TakeComplex(Simd.RoundUp(mode.Carriers));
    readonly ComplexBuffer bins = pool.TakeComplex(mode.FftPoints);
    readonly ComplexBuffer samples = pool.TakeComplex(mode.SymbolSamples);
    int symbol;

    protected override ComplexSpan Block => samples.Span;

    /// <summary>The r.m.s. amplitude of one data carrier. It is GNU Radio's, and leaves 13 dB for peaks below full scale.</summary>
    public static double CellAmplitude(DvbtMode mode) => 1 / Math.Sqrt(27.0 * mode.DataCells);

    /// <summary>The mean power of the samples.</summary>
    public static double Power(DvbtMode mode) => CarrierLayout.Of(mode).SymbolEnergy * Math.Pow(CellAmplitude(mode), 2);

    protected override void MakeBlock()
    {
        innerCoder.Read(cells.Span);
        bitInterleaver.Apply(cells.Span);
        mapper.Map(cells.Span, symbol, carriers.Span);
        Spectrum.CarriersToBins(mode, carriers.Span, bins.Span);
        fft.Inverse(bins.Span, samples.Span[mode.GuardSamples..]);
        samples.Span[^mode.GuardSamples..].CopyTo(samples.Span);
        symbol = (symbol + 1) % ModeSizes.SymbolsPerSuperFrame;
    }
}
