namespace Bench.Core;

/// <summary>How far a session got.</summary>
public enum SessionState
{
    /// <summary>It is being measured now.</summary>
    Running,

    /// <summary>Every point was tried.</summary>
    Complete,

    /// <summary>It was stopped by the operator.</summary>
    Interrupted,

    /// <summary>It was stopped by an error.</summary>
    Failed,

    /// <summary>Its journal has no end entry: the process was killed, the power failed, or it is still running elsewhere.</summary>
    Incomplete,
}

/// <summary>
/// A session as the terminal and the report show it. Its name is its folder's, and its settings are <c>Key:Sub</c> and value.
/// </summary>
public sealed record SessionSummary(
    string Name,
    DateTimeOffset Started,
    string SoftwareVersion,
    SessionState State,
    bool Simulated,
    Plan Plan,
    IReadOnlyList<InstrumentInfo> Instruments,
    IReadOnlyDictionary<string, string> Settings,
    RunResults Results)
{
    /// <summary>The name of the file that the readings come from, if Bench did not take them. There are then no instruments.</summary>
    public string? ReadingsFile { get; init; }
}
