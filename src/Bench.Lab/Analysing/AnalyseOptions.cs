namespace Bench.Lab;

/// <summary>The options of <see cref="Workspace.Analyse"/>. Each overrides what the file says.</summary>
public sealed record AnalyseOptions
{
    /// <summary>The level that the echo simulator kept constant.</summary>
    public HeldLevel? Holds { get; init; }

    /// <summary>The criterion. That of the settings is used only where the file gives none.</summary>
    public Criterion? Criterion { get; init; }
}

/// <summary>What a table of readings gave.</summary>
/// <param name="Status">Whether every point has a result.</param>
/// <param name="Session">The results, as a session with no instruments.</param>
public sealed record AnalyseOutcome(RunStatus Status, SessionSummary Session);
