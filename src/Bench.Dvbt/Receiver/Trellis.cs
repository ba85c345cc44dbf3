using static System.Runtime.Intrinsics.Vector256;

namespace Bench.Dvbt;

/// <summary>
/// The Viterbi algorithm on two blocks of the code at once, one in each half of a vector. Eight vectors hold the 64 path metrics.
/// </summary>
/// <remarks>
/// No step compares or stores decisions. The low four bits of a metric are a tag that names the state the path was in at the start of a
/// group of four steps, and the tag survives with the metric. Tags are saved once a group, and the traceback moves four bits at a time.
/// </remarks>
internal sealed class Trellis(int mostSteps, BufferPool pool)
{
    /// <summary>
    /// Two states differ by at most 8 coded bits, each worth twice this, and four steps add 8 times this more.
    /// The total of 24 times this must fit the 12 signed bits above the tag.
    /// </summary>
    public const int LargestSoftValue = 85;

    const int TagBits = 4;
    const int TagMask = (1 << TagBits) - 1;
    const int StatesPerVector = 8;
    const int VectorsPerGroup = 8;
    const int MetricsPerGroup = 2 * StatesPerVector * VectorsPerGroup;

    // For each soft value of X, then of Y: what it adds on the branches that take input 0 from states 0 to 7.
    static readonly Buffer<Vector128<short>> BranchMetrics = MakeBranchMetrics();

    readonly Buffer<Vector256<short>> groups = pool.Take<Vector256<short>>(mostSteps / TagBits * VectorsPerGroup);

    /// <summary>Decodes two equally long blocks of soft pairs. Nothing is known of the state at either end.</summary>
    /// <param name="first">The first block, a multiple of eight pairs.</param>
    /// <param name="second">The second block.</param>
    /// <param name="marginSteps">How many steps at each end only serve to find the state; a multiple of eight.</param>
    /// <param name="decoded">Takes the bits between the first block's margins, and then the second's.</param>
    public void Decode(ReadOnlySpan<sbyte> first, ReadOnlySpan<sbyte> second, int marginSteps, Span<byte> decoded)
    {
        var saved = groups.Span[..(first.Length / 2 / TagBits * VectorsPerGroup)];
        Forward(MemoryMarshal.AsBytes(first), MemoryMarshal.AsBytes(second[..first.Length]), saved);
        _ = TraceBack(MemoryMarshal.Cast<Vector256<short>, short>(saved), marginSteps / 8, decoded);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static void Forward(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second, Span<Vector256<short>> saved)
    {
        ref var table = ref BranchMetrics.Span[0];
        ref var soft0 = ref MemoryMarshal.GetReference(first);
        ref var soft1 = ref MemoryMarshal.GetReference(second);
        Vector256<short> m0 = default, m1 = default, m2 = default, m3 = default, m4 = default, m5 = default, m6 = default, m7 = default;
        for (var group = 0; group < saved.Length; group += VectorsPerGroup)
        {
            // Takes state 0's metric off every state, and tags each with its top four bits.
            var clear = Create((short)~TagMask);
            var two = Create((short)2);
            var tag = Create((short)0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1)
                - (Shuffle(m0, Create((short)0, 0, 0, 0, 0, 0, 0, 0, 8, 8, 8, 8, 8, 8, 8, 8)) & clear);
            m0 = (m0 & clear) + tag;
            m1 = (m1 & clear) + (tag += two);
            m2 = (m2 & clear) + (tag += two);
            m3 = (m3 & clear) + (tag += two);
            m4 = (m4 & clear) + (tag += two);
            m5 = (m5 & clear) + (tag += two);
            m6 = (m6 & clear) + (tag += two);
            m7 = (m7 & clear) + (tag + two);

            // Written out, because a loop would have to move every metric back to its register.
            Step(ref table, ref soft0, ref soft1, ref m0, ref m1, ref m2, ref m3, ref m4, ref m5, ref m6, ref m7);
            Step(ref table, ref soft0.At(2), ref soft1.At(2), ref m0, ref m1, ref m2, ref m3, ref m4, ref m5, ref m6, ref m7);
            Step(ref table, ref soft0.At(4), ref soft1.At(4), ref m0, ref m1, ref m2, ref m3, ref m4, ref m5, ref m6, ref m7);
            Step(ref table, ref soft0.At(6), ref soft1.At(6), ref m0, ref m1, ref m2, ref m3, ref m4, ref m5, ref m6, ref m7);
            soft0 = ref soft0.At(2 * TagBits);
            soft1 = ref soft1.At(2 * TagBits);

            ref var row = ref saved[group];
            row = m0;
            row.At(1) = m1;
            row.At(2) = m2;
            row.At(3) = m3;
            row.At(4) = m4;
            row.At(5) = m5;
            row.At(6) = m6;
            row.At(7) = m7;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Step(
        ref Vector128<short> table, ref byte pair0, ref byte pair1,
        ref Vector256<short> m0, ref Vector256<short> m1, ref Vector256<short> m2, ref Vector256<short> m3,
        ref Vector256<short> m4, ref Vector256<short> m5, ref Vector256<short> m6, ref Vector256<short> m7)
    {
        var x = Create(table.At(pair0), table.At(pair1));
        var y = Create(table.At(256).At(pair0.At(1)), table.At(256).At(pair1.At(1)));

        // Bit 3 of the state feeds neither output, and bit 4 feeds Y alone.
        var (sum, difference) = (x + y, x - y);
        Butterflies(m0, m4, sum, out m0, out var next1);
        Butterflies(m1, m5, sum, out var next2, out var next3);
        Butterflies(m2, m6, difference, out m4, out m5);
        Butterflies(m3, m7, difference, out m6, out m7);
        m1 = next1;
        m2 = next2;
        m3 = next3;
    }

    // States s and s + 32 lead to 2s and 2s + 1. Changing the oldest bit, or the input, inverts both outputs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Butterflies(
        Vector256<short> low, Vector256<short> high, Vector256<short> branch, out Vector256<short> first, out Vector256<short> second)
    {
        var even = Max(low + branch, high - branch);
        var odd = Max(low - branch, high + branch);
        first = Simd.ZipLow(even, odd);
        second = Simd.ZipHigh(even, odd);
    }

    // The result means nothing: it keeps the compiler from dropping the reads that fetch each row into the cache ahead of its use.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    static int TraceBack(Span<short> saved, int marginBytes, Span<byte> decoded)
    {
        var bytes = (saved.Length / MetricsPerGroup / 2) - (2 * marginBytes);
        var first = decoded[..bytes];
        var second = decoded.Slice(bytes, bytes);
        var last = saved[^MetricsPerGroup..];
        var (state0, state1) = (BestState(last), BestState(last[StatesPerVector..]));
        ref var row = ref last[0];
        var fetched = 0;
        for (var i = bytes + marginBytes - 1; i >= 0; i--)
        {
            ref var rowBefore = ref row.At(-MetricsPerGroup);
            fetched ^= TouchCacheLines(ref row) ^ TouchCacheLines(ref rowBefore);
            var (middle0, middle1) = (Previous(ref row, state0), Previous(ref row.At(StatesPerVector), state1));
            if (i < bytes)
            {
                first[i] = (byte)((middle0 << TagBits) | state0);
                second[i] = (byte)((middle1 << TagBits) | state1);
            }

            (state0, state1) = (Previous(ref rowBefore, middle0), Previous(ref rowBefore.At(StatesPerVector), middle1));
            row = ref rowBefore.At(-MetricsPerGroup);
        }

        return fetched;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static int TouchCacheLines(ref short row) => row ^ row.At(32) ^ row.At(64) ^ row.At(96);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static nint Previous(ref short row, nint state) => (((nint)row.At(Place(state)) & TagMask) << 2) | (state >> TagBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static nint Place(nint state) => state + (state & -StatesPerVector);

    static nint BestState(ReadOnlySpan<short> row)
    {
        nint best = 0;
        for (nint state = 1; state < 1 << ConvolutionalCode.Memory; state++)
        {
            best = row[(int)Place(state)] > row[(int)Place(best)] ? state : best;
        }

        return best;
    }

    static Buffer<Vector128<short>> MakeBranchMetrics()
    {
        var table = new BufferPool().Take<Vector128<short>>(2 * 256);
        var metrics = MemoryMarshal.Cast<Vector128<short>, short>(table.Span);
        for (var i = 0; i < metrics.Length; i++)
        {
            var (entry, state) = Math.DivRem(i, StatesPerVector);
            metrics[i] = (short)(((sbyte)entry << TagBits) * (1 - (2 * ConvolutionalCode.Output(state << 1, entry / 256))));
        }

        return table;
    }
}
