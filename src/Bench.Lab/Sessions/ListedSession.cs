namespace Bench.Lab;

/// <summary>One line of a list of sessions.</summary>
/// <param name="Folder">The full path of the session's folder.</param>
/// <param name="Started">When its first run started.</param>
/// <param name="Plan">Its plan, with the device and the notes.</param>
/// <param name="State">How far it got.</param>
/// <param name="Simulated">Whether its rack was simulated.</param>
public sealed record ListedSession(string Folder, DateTimeOffset Started, Plan Plan, SessionState State, bool Simulated)
{
    /// <summary>The worst verdict when its last run ended. A session that is not complete has none, unless a point has failed.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>The limit that decides the verdict, with its margin.</summary>
    public LimitMargin? Limit { get; init; }
}
