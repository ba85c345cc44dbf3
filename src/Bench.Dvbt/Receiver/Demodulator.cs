namespace Bench.Dvbt;

/// <summary>The receiver from samples to the input of the Viterbi decoder. Its first symbol must be symbol 0 of a frame.</summary>
internal sealed class Demodulator(DvbtMode mode, Timing timing, IChannelEstimator estimator, BufferPool pool)
{
    readonly CarrierLayout layout = CarrierLayout.Of(mode);
    readonly Fft fft = new(mode.FftPoints, pool);
    readonly SoftDemapper demapper = new(mode);
    readonly BitInterleaver<ulong> bitDeinterleaver = new(mode.BitsPerCell, bit => 0xFFul << (8 * bit), inverse: true);
    readonly Depuncturer depuncturer = new(mode, pool);
    readonly ComplexBuffer bins = pool.TakeComplex(mode.FftPoints);
    readonly ComplexBuffer[] waiting =
        [.. Enumerable.Range(0, IChannelEstimator.Reach + 1).Select(_ => pool.TakeComplex(Simd.RoundUp(mode.Carriers)))];

    readonly Buffer<ulong> softCarriers = pool.Take<ulong>(Simd.RoundUp(mode.Carriers));
    readonly Buffer<ulong> softCells = pool.Take<ulong>(mode.DataCells);
    int received;

    /// <summary>Takes one symbol's samples, as timed by the direct path.</summary>
    public void Receive(ComplexSpan samples)
    {
        var carriers = waiting[received % waiting.Length].Span;
        fft.Forward(samples[(mode.GuardSamples - timing.Advance)..], bins.Span);
        Spectrum.BinsToCarriers(mode, bins.Span, carriers);
        estimator.Observe(received++, carriers);
    }

    /// <summary>Writes the soft pairs of the symbol that lies <see cref="IChannelEstimator.Reach"/> before the last one received.</summary>
    public void Demodulate(Span<sbyte> pairs)
    {
        var symbol = received - 1 - IChannelEstimator.Reach;
        demapper.Demap(waiting[symbol % waiting.Length].Span, estimator.Estimate(symbol), softCarriers.Span);
        Gather(softCarriers.Span, layout.CarriersOfCells(symbol), softCells.Span);
        bitDeinterleaver.Apply(softCells.Span);
        depuncturer.Restore(softCells.Span, pairs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void Gather(ReadOnlySpan<ulong> carriers, ReadOnlySpan<ushort> carriersOfCells, Span<ulong> cells)
    {
        cells = cells[..carriersOfCells.Length];
        for (var cell = 0; cell < carriersOfCells.Length; cell++)
        {
            cells[cell] = carriers[carriersOfCells[cell]];
        }
    }
}
