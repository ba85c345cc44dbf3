namespace Bench.Procedures;

/// <summary>What a search is to find, and how well.</summary>
/// <param name="StartDb">The best guess of the threshold.</param>
internal sealed record SearchGoal(double StartDb)
{
    /// <summary>The no-echo threshold, where the search is for the attenuation with echoes.</summary>
    public double? ReferenceDb { get; init; }

    /// <summary>The 95 % uncertainty to reach, in dB of END.</summary>
    public required double TargetDb { get; init; }

    /// <summary>The variance that the reference adds to the END, if errors came singly.</summary>
    public double ReferenceVariance { get; init; }

    /// <summary>The change of ln BER for one dB of END, where that is not the knob's own slope.</summary>
    public double? SlopePerEndDb { get; init; }

    /// <summary>Whether a result is stated as soon as this search ends, so that the scatter must be known by then.</summary>
    public bool EndsPoint { get; init; } = true;
}

/// <summary>
/// A way to find the setting of a knob that gives the reference BER. It only takes readings; the analysis places the threshold.
/// </summary>
internal interface IThresholdSearch
{
    Task<SearchOutcome> FindAsync(Probe probe, SearchGoal goal, CancellationToken ct);
}
