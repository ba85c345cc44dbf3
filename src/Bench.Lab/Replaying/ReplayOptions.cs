namespace Bench.Lab;

/// <summary>The options of <see cref="Workspace.ReplayAsync"/>.</summary>
public sealed record ReplayOptions
{
    /// <summary>Whether the drivers and procedures are also run against the recorded exchanges.</summary>
    public bool Wire { get; init; }

    /// <summary>Settings of the analysis, such as <c>Model:CnRefDb</c>, to use in place of the session's.</summary>
    public IReadOnlyList<Setting> WhatIf { get; init; } = [];
}

/// <summary>What a replay gave.</summary>
/// <param name="Status">The status of the results; <see cref="RunStatus.MeasurementFailed"/> if anything differs from the record.</param>
/// <param name="Session">The session, with the results that its readings give today.</param>
public sealed record ReplayOutcome(RunStatus Status, SessionSummary Session)
{
    /// <summary>Whether the results match the recorded ones. Null for a what-if, and for a journal that has no results.</summary>
    public bool? ResultsMatch { get; init; }

    /// <summary>Whether the exchanges match the recorded ones. Null if they were not compared.</summary>
    public bool? WireMatches { get; init; }

    /// <summary>The first difference on the wire, if there is one.</summary>
    public string? WireDifference { get; init; }

    /// <summary>What each comparison found, in words. A difference is an error.</summary>
    public IReadOnlyList<Message> Messages { get; init; } = [];
}
