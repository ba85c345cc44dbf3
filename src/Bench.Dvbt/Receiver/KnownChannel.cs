namespace Bench.Dvbt;

/// <summary>The ideal receiver's channel: the true gain with which each cell reaches its own carrier in its own symbol.</summary>
internal sealed class KnownChannel : IChannelEstimator
{
    readonly ComplexBuffer gains;

    public KnownChannel(DvbtMode mode, ImpulseResponse response, Timing timing, BufferPool pool)
    {
        var taps = pool.TakeComplex(mode.FftPoints).Span;
        for (var i = 0; i < response.Taps.Count; i++)
        {
            var delay = response.First + i + timing.Advance;
            var samplesOfOwnSymbol = mode.FftPoints - Timing.SamplesOutsideGuard(mode, delay);
            taps[delay & (mode.FftPoints - 1)] += response.Taps[i] * samplesOfOwnSymbol * Modulator.CellAmplitude(mode);
        }

        var bins = pool.TakeComplex(mode.FftPoints).Span;
        new Fft(mode.FftPoints, pool).Forward(taps, bins);
        gains = pool.TakeComplex(Simd.RoundUp(mode.Carriers));
        Spectrum.BinsToCarriers(mode, bins, gains.Span);
    }

    public void Observe(int symbol, ComplexSpan carriers)
    {
    }

    public ComplexSpan Estimate(int symbol) => gains.Span;
}
