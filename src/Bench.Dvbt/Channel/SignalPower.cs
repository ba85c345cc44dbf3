namespace Bench.Dvbt;

/// <summary>Measures the power of the samples that leave the channel, as a meter behind a filter would.</summary>
internal static class SignalPower
{
    // The data's own power wanders. This many samples average that to about 0.005 dB.
    const int SamplesAveraged = 1 << 19;

    /// <summary>The power within a band about the centre, relative to the modulator's mean power.</summary>
    public static double Measure(DvbtMode mode, ImpulseResponse response, double bandwidthHz, BufferPool pool)
    {
        var modulator = new Modulator(mode, new OuterCoder(new RandomPackets(1)).Primed().Read, pool);
        var channel = EchoChannel.After(modulator, response, pool);
        var fft = new Fft(mode.FftPoints, pool);
        var samples = pool.TakeComplex(mode.SymbolSamples).Span;
        var bins = pool.TakeComplex(mode.FftPoints).Span;
        var energies = pool.Take<float>(mode.FftPoints).Span;
        var symbols = SamplesAveraged / mode.FftPoints;
        for (var symbol = -1 - (response.Last / mode.SymbolSamples); symbol < symbols; symbol++)
        {
            channel.Read(samples);
            if (symbol >= 0)
            {
                fft.Forward(samples[mode.GuardSamples..], bins);
                Accumulate(bins, energies.AsVectors());
            }
        }

        var binsEachSide = bandwidthHz / 2 * mode.UsefulTime.Seconds;
        var total = 0.0;
        for (var bin = 0; bin < energies.Length; bin++)
        {
            total += energies[bin] * Math.Clamp(binsEachSide + 0.5 - Math.Min(bin, energies.Length - bin), 0, 1);
        }

        return total / symbols / Math.Pow(mode.FftPoints, 2) / Modulator.Power(mode);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void Accumulate(ComplexSpan bins, Span<Vector256<float>> energies)
    {
        for (var i = 0; i < energies.Length; i++)
        {
            var bin = bins.Load(i);
            energies[i] += Simd.MultiplyAdd(bin.Re, bin.Re, bin.Im * bin.Im);
        }
    }
}
