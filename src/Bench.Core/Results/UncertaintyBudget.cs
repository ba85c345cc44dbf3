namespace Bench.Core;

/// <summary>One term of an END's uncertainty.</summary>
/// <param name="Name">What the term is for, such as "Counting".</param>
/// <param name="Source">Where its size comes from.</param>
/// <param name="StandardDb">Its standard uncertainty.</param>
/// <param name="U95Db">The same, expanded to 95 %: by Student's factor for counting, and otherwise by 1.96.</param>
/// <param name="DegreesOfFreedom">How many; null for a figure that was given and not measured.</param>
public sealed record BudgetTerm(string Name, string Source, double StandardDb, double U95Db, double? DegreesOfFreedom = null);

/// <summary>The uncertainty budget of one END.</summary>
/// <param name="Terms">The terms, which are independent.</param>
/// <param name="LeftOut">What the budget does not cover, one phrase each.</param>
public sealed record UncertaintyBudget(IReadOnlyList<BudgetTerm> Terms, IReadOnlyList<string> LeftOut)
{
    /// <summary>The part of the counting term that is the point's own, at 95 %. No other part shrinks when repeats are averaged.</summary>
    public double OwnCountingU95Db { get; init; }

    /// <summary>The combined standard uncertainty.</summary>
    public double StandardDb => Math.Sqrt(Terms.Sum(term => term.StandardDb * term.StandardDb));

    /// <summary>The expanded uncertainty: the terms' 95 % values in quadrature.</summary>
    public double U95Db => Math.Sqrt(Terms.Sum(term => term.U95Db * term.U95Db));

    /// <summary>The coverage factor k: the expanded uncertainty over the standard one.</summary>
    public double CoverageFactor => U95Db / StandardDb;
}
