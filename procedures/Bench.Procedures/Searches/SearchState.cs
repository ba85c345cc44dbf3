namespace Bench.Procedures;

/// <summary>What a search works with: it turns one knob, takes readings, and sees what they add up to.</summary>
/// <param name="range">The knob.</param>
/// <param name="record">The search as it is being recorded.</param>
/// <param name="earlier">The scatter that this receiver has shown before.</param>
/// <param name="read">Sets the knob, and takes and records one reading.</param>
internal sealed class SearchState(
    SweptRange range, SearchRecord record, Scatter earlier, Func<double, TimeSpan, CancellationToken, Task<Reading>> read)
{
    // With fewer errors than this, a reading says only that the BER is low.
    const int FewestErrors = 4;

    readonly ErrorRate rate = record.SetUp.Rate;
    readonly List<ErrorCount> counts = [];
    ThresholdFit? fit;
    int fitted;

    public SweptRange Range => range;

    public ErrorRate Rate => rate;

    /// <summary>The slope, where this search repeats one that found it.</summary>
    public KnownSlope? KnownSlope => record.KnownSlope;

    /// <summary>The settings at which the receiver had no lock.</summary>
    public List<double> UnlockedSettings { get; } = [];

    /// <summary>The last setting tried.</summary>
    public double SettingDb { get; private set; } = double.NaN;

    /// <summary>What the last reading returned.</summary>
    public double Decades { get; private set; }

    /// <summary>The length of all gates so far.</summary>
    public double CountedS { get; private set; }

    public IReadOnlyList<ErrorCount> Counts => counts;

    public ThresholdFit? Fit
    {
        get
        {
            if (fitted != counts.Count)
            {
                fit = record.FitOf(counts);
                fitted = counts.Count;
            }

            return fit;
        }
    }

    public Scatter Scatter => earlier + (Fit?.Scatter ?? default);

    /// <summary>The slope's standard deviation as a part of itself; infinite if there is no slope yet.</summary>
    public double SlopeError => Fit is { } found ? Scatter.Sigma(found.SlopeVariance) : double.PositiveInfinity;

    public SlopePrior SlopePriorAt(double thresholdDb) => record.SlopePriorAt(thresholdDb);

    /// <returns>The BER in decades above the reference: +∞ if unlocked, which is too much noise, and −∞ with next to no errors.</returns>
    public async Task<double> ReadAsync(double settingDb, TimeSpan gate, CancellationToken ct)
    {
        var reading = await read(settingDb, gate, ct);
        SettingDb = settingDb;
        CountedS += reading.GateS;
        if (rate.CountOf(reading) is not { } count)
        {
            UnlockedSettings.Add(settingDb);
            return Decades = double.PositiveInfinity;
        }

        counts.Add(count);
        return Decades = count.Errors < FewestErrors && count.Decades < 0 ? double.NegativeInfinity : count.Decades;
    }

    /// <summary>
    /// Whether the last reading, at an end of the range, bears repeating. One gate must not decide that there is no threshold.
    /// </summary>
    public async Task<bool> ConfirmsAsync(TimeSpan gate, CancellationToken ct)
    {
        var failed = Decades > 0;
        for (var repeats = double.IsPositiveInfinity(Decades) ? 2 : 1; repeats > 0; repeats--)
        {
            if (await ReadAsync(SettingDb, gate, ct) > 0 != failed)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The outcome when the threshold lies beyond the noisy end of the range (+1) or the quiet end (−1).</summary>
    public static SearchOutcome Beyond(int towardsNoise) => towardsNoise > 0 ? SearchOutcome.NeverFails : SearchOutcome.AlwaysFails;
}
