using System.Numerics;

namespace Bench.Drivers;

/// <summary>Plausibility checks for a receiver's counts.</summary>
static class CounterRules
{
    // Errors come in bursts, which makes the variance of a count about ten times its mean.
    const double Dispersion = 10;
    const double SigmasAllowed = 6;
    const double RatioAllowed = 1.3;

    // A count can rest at a small round number by chance, so then enough errors must have been expected.
    const long SmallestLimit = 255, SmallestCertainLimit = 65_535;
    const double LeastExpectedErrors = 20;

    /// <summary>Whether two counts at one setting differ by more than chance.</summary>
    public static bool Disagree(Counts a, Counts b)
    {
        var ratioA = (double)a.Errors / a.Total;
        var ratioB = (double)b.Errors / b.Total;
        var variance = Dispersion * (a.Errors + b.Errors) / a.Total / b.Total;
        return Math.Abs(ratioA - ratioB) > SigmasAllowed * Math.Sqrt(variance)
            && Math.Max(ratioA, ratioB) > RatioAllowed * Math.Min(ratioA, ratioB);
    }

    /// <summary>The value at which one of the counters is full, if one is.</summary>
    public static long? FullAt(Counts before, Counts now)
    {
        if (IsPossibleLimit(now.Total) && now.Total >= SmallestCertainLimit && (now.Total == before.Total || IsAllOnesOrNines(now.Total)))
        {
            return now.Total;
        }

        var due = (double)now.Errors / Math.Max(1, now.Total) * (now.Total - before.Total);
        var hasStopped = now.Errors == before.Errors && due >= LeastExpectedErrors;
        var isCertain = IsCertainLimit(now.Errors);
        return IsPossibleLimit(now.Errors) && (hasStopped || isCertain) ? now.Errors : null;
    }

    /// <summary>Whether a counter could end at this value.</summary>
    public static bool IsPossibleLimit(long count) =>
        count >= SmallestLimit && (IsAllOnesOrNines(count) || (count > SmallestCertainLimit && IsAllOnes(count - 1)));

    /// <summary>Whether a counter that rests at this value has ended there, since chance would hardly leave it there.</summary>
    public static bool IsCertainLimit(long count) => count >= SmallestCertainLimit && IsAllOnesOrNines(count);

    static bool IsAllOnesOrNines(long count) => IsAllOnes(count) || IsAllNines(count);

    static bool IsAllOnes(long count) => BitOperations.IsPow2(count + 1);

    static bool IsAllNines(long count) => count == 9 || (count % 10 == 9 && IsAllNines(count / 10));
}
