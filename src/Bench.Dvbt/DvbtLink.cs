using System.Collections.Concurrent;

namespace Bench.Dvbt;

/// <summary>How the receiver learns the channel.</summary>
public enum ReceiverKind
{
    /// <summary>From the scattered pilots, as a real receiver does.</summary>
    Pilots,

    /// <summary>It is told the true channel, as in the standard's own simulations.</summary>
    Ideal,
}

/// <summary>What left the Viterbi decoder.</summary>
/// <param name="Errors">The bits that differ from those sent.</param>
/// <param name="Bits">The bits decoded and compared.</param>
public readonly record struct DecodedBits(long Errors, long Bits)
{
    /// <summary>The bit error ratio.</summary>
    public double Ber => (double)Errors / Bits;
}

/// <summary>A bit-true DVB-T modulator, a static channel of echoes and noise, and a receiver up to the Viterbi decoder.</summary>
/// <param name="mode">The DVB-T mode.</param>
/// <param name="echoes">The echoes, which may come before the direct path.</param>
/// <param name="receiver">How the receiver learns the channel. It is always told the timing and the frequency.</param>
public sealed class DvbtLink(DvbtMode mode, EchoProfile echoes, ReceiverKind receiver = ReceiverKind.Pilots)
{
    // A burst sends eight symbols that are not counted, so bursts should be long. There must also be enough for the threads.
    const int LongestBurstSymbols = 256;
    const int ShortestSharedSymbols = 16;

    static readonly ConcurrentStack<BufferPool> IdlePools = new();

    /// <summary>The DVB-T mode.</summary>
    public DvbtMode Mode => mode;

    /// <summary>How the receiver learns the channel.</summary>
    public ReceiverKind Receiver => receiver;

    /// <summary>The most threads that <see cref="Decode"/> uses. The counts do not depend on it.</summary>
    public int Threads
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "At least one thread is needed.");
    } = Environment.ProcessorCount;

    internal ImpulseResponse Response { get; } = new(mode, echoes);

    internal Timing Timing { get; } = Timing.For(mode, echoes);

    /// <summary>Sends random packets through the channel, decodes them, and counts the wrong bits.</summary>
    /// <param name="cn">The direct path's power, pilots included, over the noise in the carriers' band. Infinity adds no noise.</param>
    /// <param name="bits">How many bits to count at the output of the Viterbi decoder.</param>
    /// <param name="seed">Chooses the packets and the noise.</param>
    /// <param name="ct">Stops the work.</param>
    public DecodedBits Decode(Db cn, long bits, ulong seed, CancellationToken ct = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(bits);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bits, long.MaxValue / 2);
        ArgumentOutOfRangeException.ThrowIfLessThan(cn.Value, -200);
        var symbols = (bits + mode.BitsPerSymbol - 1) / mode.BitsPerSymbol;
        var noise = (-cn).ToRatio();
        var bursts = BurstsFor(symbols);

        // Each thread takes one burst at a time. Parallel.For would assign them in growing batches, and leave a core idle at the end.
        long errors = 0, taken = 0;
        Parallel.For(0, Math.Min(Threads, bursts), _ =>
        {
            while (Interlocked.Increment(ref taken) - 1 is var burst && burst < bursts && !ct.IsCancellationRequested)
            {
                var (length, burstSeed) = ((int)((bits + burst) / bursts), Seeds.Derive(seed, burst));
                Interlocked.Add(ref errors, Borrow(pool => Burst.CountErrors(this, noise, length, burstSeed, pool)));
            }
        });
        ct.ThrowIfCancellationRequested();
        return new(errors, bits);
    }

    /// <summary>Measures the power that leaves the channel with no noise, relative to all of the modulator's.</summary>
    /// <param name="bandwidthHz">The width of an ideal filter about the centre of the channel.</param>
    public Db MeasurePower(double bandwidthHz = double.PositiveInfinity) =>
        Db.FromRatio(Borrow(pool => SignalPower.Measure(mode, Response, bandwidthHz, pool)));

    // An even number, so that two threads get equal work.
    static long BurstsFor(long symbols)
    {
        if (symbols < ShortestSharedSymbols)
        {
            return Math.Min(1, symbols);
        }

        var pairs = ((symbols - 1) / (2 * LongestBurstSymbols)) + 1;
        return 2 * pairs;
    }

    static T Borrow<T>(Func<BufferPool, T> work)
    {
        var pool = IdlePools.TryPop(out var idle) ? idle : new();
        var result = work(pool);
        pool.Rewind();
        IdlePools.Push(pool);
        return result;
    }
}
