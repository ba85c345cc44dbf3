namespace Bench.Lab;

/// <summary>What a run or a resume gave.</summary>
/// <param name="Status">How it ended.</param>
/// <param name="Session">The whole session, with the results of all points that are finished.</param>
/// <param name="Folder">The full path of the session's folder.</param>
public sealed record RunOutcome(RunStatus Status, SessionSummary Session, string Folder)
{
    /// <summary>Whether a resume found nothing to measure, and so did not connect to the rack.</summary>
    public bool WasAlreadyComplete { get; init; }

    /// <summary>Those of the results' warnings that did not arise as messages during this run.</summary>
    public IReadOnlyList<string> FurtherWarnings { get; init; } = Session.Results.Warnings;
}
