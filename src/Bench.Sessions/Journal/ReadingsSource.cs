namespace Bench.Sessions;

/// <summary>The readings file from which a session was made, and what was known of its readings.</summary>
/// <param name="File">The file's name, without its folder.</param>
internal sealed record ReadingsSource(string File)
{
    public bool Simulated { get; init; }

    /// <summary>If not, the journal's times only put the searches in order.</summary>
    public bool HasTimes { get; init; }

    public bool HasGates { get; init; }

    /// <summary>If not, the plan has the default frequency.</summary>
    public bool HasFrequency { get; init; }

    public bool HasLevel { get; init; }
}
