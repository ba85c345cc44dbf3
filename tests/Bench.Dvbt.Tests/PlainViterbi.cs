namespace Bench.Dvbt.Tests;

/// <summary>The inner code and its decoder as a textbook has them: one state at a time, wide metrics, and one traceback.</summary>
internal static class PlainViterbi
{
    const int States = 64;

    /// <summary>X1 Y1 X2 Y2 and so on, from state 0.</summary>
    public static int[] Encode(IEnumerable<int> bits)
    {
        var register = 0;
        return [.. bits.Select(bit => register = (register << 1) | bit).SelectMany(now => new[] { X(now), Y(now) })];
    }

    public static int[] Decode(sbyte[] pairs)
    {
        var metrics = new long[States];
        var cameFrom = new byte[pairs.Length / 2, States];
        for (var step = 0; step < pairs.Length / 2; step++)
        {
            var next = Enumerable.Repeat(long.MinValue, States).ToArray();
            for (var register = 0; register < 2 * States; register++)
            {
                var (from, to) = (register >> 1, register % States);
                var metric = metrics[from] + Agreement(X(register), pairs[2 * step]) + Agreement(Y(register), pairs[(2 * step) + 1]);
                if (metric > next[to])
                {
                    (next[to], cameFrom[step, to]) = (metric, (byte)from);
                }
            }

            metrics = next;
        }

        var bits = new int[pairs.Length / 2];
        for (var (step, state) = (bits.Length - 1, Array.IndexOf(metrics, metrics.Max())); step >= 0; state = cameFrom[step--, state])
        {
            bits[step] = state & 1;
        }

        return bits;
    }

    /// <summary>How well a message explains the soft values. Two best paths may differ, but never in this.</summary>
    public static long Metric(int[] bits, sbyte[] pairs) => Encode(bits).Zip(pairs, Agreement).Sum();

    static long Agreement(int bit, sbyte soft) => bit == 0 ? soft : -soft;

    static int X(int u) => (u ^ (u >> 1) ^ (u >> 2) ^ (u >> 3) ^ (u >> 6)) & 1;

    static int Y(int u) => (u ^ (u >> 2) ^ (u >> 3) ^ (u >> 5) ^ (u >> 6)) & 1;
}
