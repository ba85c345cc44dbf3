using MathNet.Numerics.Distributions;

namespace Bench.Procedures;

/// <summary>
/// How far repeated figures differ beyond what counting explains, by the method of DerSimonian and Laird.
/// Sums of several groups add, so the points of a plan can share what their repeats show.
/// </summary>
/// <param name="ChiSquare">The weighted sum of squares about the mean.</param>
/// <param name="Freedom">Its degrees of freedom.</param>
/// <param name="Weight">The growth of that sum for a unit of extra variance.</param>
internal readonly record struct LockSpread(double ChiSquare, double Freedom, double Weight)
{
    /// <summary>The variance from one repeat to the next that counting does not explain.</summary>
    public double Variance => Freedom < 1 ? 0 : Math.Max(0, (ChiSquare - Freedom) / Weight);

    /// <summary>The chance that counting alone makes the repeats differ so much.</summary>
    public double Chance => Freedom < 1 ? 1 : 1 - ChiSquared.CDF(Freedom, ChiSquare);

    public static LockSpread operator +(LockSpread a, LockSpread b) =>
        new(a.ChiSquare + b.ChiSquare, a.Freedom + b.Freedom, a.Weight + b.Weight);

    public static LockSpread Of(IReadOnlyList<(double Value, double Variance)> repeats)
    {
        if (repeats.Count < 2)
        {
            return default;
        }

        var weights = repeats.Sum(repeat => 1 / repeat.Variance);
        var mean = repeats.Sum(repeat => repeat.Value / repeat.Variance) / weights;
        return new(
            repeats.Sum(repeat => Math.Pow(repeat.Value - mean, 2) / repeat.Variance),
            repeats.Count - 1,
            weights - (repeats.Sum(repeat => Math.Pow(repeat.Variance, -2)) / weights));
    }

    /// <summary>The same about a straight line in time, so that a steady drift is no part of it.</summary>
    public static LockSpread AboutLine(IReadOnlyList<(double TimeS, double Value, double Variance)> repeats)
    {
        var weights = repeats.Sum(repeat => 1 / repeat.Variance);
        var middleS = repeats.Sum(repeat => repeat.TimeS / repeat.Variance) / weights;
        var slope = repeats.Sum(repeat => (repeat.TimeS - middleS) * repeat.Value / repeat.Variance)
            / repeats.Sum(repeat => Math.Pow(repeat.TimeS - middleS, 2) / repeat.Variance);
        var spread = Of([.. repeats.Select(repeat => (repeat.Value - (slope * (repeat.TimeS - middleS)), repeat.Variance))]);
        return new(spread.ChiSquare, spread.Freedom - 1, spread.Weight * (spread.Freedom - 1) / spread.Freedom);
    }
}
