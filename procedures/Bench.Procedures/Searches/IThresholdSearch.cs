namespace Bench.Procedures;

/// <summary>What a search is to find, and how well.</summary>
/// <param name="StartDb">The best guess of the threshold.</param>
internal sealed record SearchGoal(double StartDb)
{
    const double LeastShare = 0.1;

    /// <summary>The no-echo threshold, where the search is for the attenuation with echoes.</summary>
    public double? ReferenceDb { get; init; }

    /// <summary>The 95 % uncertainty to reach, in dB of END.</summary>
    public required double TargetDb { get; init; }

    /// <summary>The variance that the END's other thresholds add to it, if errors came singly.</summary>
    public double OtherVariance { get; init; }

    /// <summary>The largest part of the END's variance that this threshold may add.</summary>
    public double MostShare { get; init; } = 1;

    /// <summary>The weight of this threshold's variance in the END's: less than one where repeats are averaged.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The change of ln BER for one dB of END, where that is not the knob's own slope.</summary>
    public double? SlopePerEndDb { get; init; }

    /// <summary>How long to count at the least, where a trend in time is to be seen.</summary>
    public double LeastCountedS { get; init; }

    /// <summary>Whether a result is stated as soon as this search ends, so that the scatter must be known by then.</summary>
    public bool EndsPoint { get; init; } = true;

    /// <summary>The threshold's variance over what the target allows it: the factor by which the counting must still grow.</summary>
    public double Shortfall(ThresholdFit fit, Scatter scatter)
    {
        var whole = Math.Pow(TargetDb / scatter.U95(1), 2);
        var variance = fit.LogBerVariance / Math.Pow(SlopePerEndDb ?? fit.SlopePerDb, 2);
        var left = Math.Max(whole - OtherVariance, LeastShare * whole);
        return Weight * variance / Math.Min(left, MostShare * whole);
    }
}

/// <summary>
/// A way to find the setting of a knob that gives the reference BER. It only takes readings; the analysis places the threshold.
/// </summary>
internal interface IThresholdSearch
{
    Task<SearchOutcome> FindAsync(SearchState search, SearchGoal goal, CancellationToken ct);
}
