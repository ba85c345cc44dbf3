namespace Bench.Lab;

/// <summary>An observation, and how far the run is.</summary>
/// <param name="Observation">Such as a <see cref="SearchStarted"/>, a <see cref="Reading"/> or a <see cref="SearchEnded"/>.</param>
public sealed record RunProgress(Observation Observation)
{
    /// <summary>The search that started last. Null before the first.</summary>
    public SearchStarted? Search { get; init; }

    /// <summary>The name of that search's procedure.</summary>
    public string? Procedure { get; init; }

    /// <summary>The run's place in the plan. Null before the first search, and for a plan with a procedure of your own.</summary>
    public PlanPosition? Position { get; init; }
}

/// <summary>A run's place in its plan.</summary>
/// <param name="Point">The point that is being measured, from 1.</param>
/// <param name="Points">The number of points that the plan is expected to have.</param>
/// <param name="TimeLeftS">The estimated rack time to the end, in seconds. Zero if the last point has outlasted its estimate.</param>
public sealed record PlanPosition(int Point, int Points, double TimeLeftS);
