namespace Bench.Lab;

/// <summary>The options of <see cref="Workspace.CheckAsync"/>.</summary>
public sealed record CheckOptions
{
    /// <summary>Whether RF stays off, so that the signal path is not tested.</summary>
    public bool NoRf { get; init; }

    /// <summary>Receives each step as it ends.</summary>
    public Action<CheckStep>? OnStep { get; init; }
}

/// <summary>What a check found.</summary>
/// <param name="Steps">Every step, in order.</param>
public sealed record CheckOutcome(IReadOnlyList<CheckStep> Steps)
{
    /// <summary>Whether no step failed.</summary>
    public bool Passed => Steps.All(step => step.Result != CheckResult.Failed);
}
