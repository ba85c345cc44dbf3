namespace Bench.Drivers;

/// <summary>What a pair of running counts is of.</summary>
/// <param name="Key">The setting that has its query.</param>
/// <param name="ErrorsName">The name of the first count, in messages and as a group of a pattern.</param>
/// <param name="TotalName">The name of the second count.</param>
/// <param name="Items">What is counted.</param>
/// <param name="BitsEach">The bits after the Viterbi decoder in one of them.</param>
/// <param name="HighestRatio">The largest share of them that can be wrong.</param>
sealed record CounterKind(string Key, string ErrorsName, string TotalName, string Items, int BitsEach, double HighestRatio)
{
    // Pure noise has a BER of 0.5.
    public static CounterKind Bits { get; } = new("Counts", "errors", "bits", "bits", 1, 0.6);

    // The two counters are not read at the same instant, so the bad packets can be a few ahead.
    public static CounterKind Packets { get; } = new("Packets", "bad", "total", "packets", 204 * 8, 1.1);
}
