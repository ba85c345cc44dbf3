namespace Bench.Procedures;

/// <summary>What a search works with: it turns one knob, takes readings, and sees what they add up to.</summary>
/// <param name="dial">The knob.</param>
/// <param name="mode">The signal's mode.</param>
/// <param name="earlier">The scatter that this receiver has shown before.</param>
/// <param name="read">Sets the knob, and takes and records one reading.</param>
internal sealed class Probe(Dial dial, DvbtMode mode, Scatter earlier, Func<double, TimeSpan, CancellationToken, Task<Reading>> read)
{
    // With fewer errors than this, a reading says only that the BER is low.
    const int FewestErrors = 4;

    readonly List<Tally> tallies = [];
    ThresholdFit? fit;
    int fitted;

    public Dial Dial => dial;

    public DvbtMode Mode => mode;

    /// <summary>The last setting tried.</summary>
    public double SettingDb { get; private set; } = double.NaN;

    /// <summary>What the last look returned.</summary>
    public double Decades { get; private set; }

    /// <summary>The length of all gates so far.</summary>
    public double CountedS { get; private set; }

    public IReadOnlyList<Tally> Tallies => tallies;

    public ThresholdFit? Fit
    {
        get
        {
            (fit, fitted) = (fitted == tallies.Count ? fit : ThresholdFit.Of(dial.Knob, tallies), tallies.Count);
            return fit;
        }
    }

    public Scatter Scatter => earlier + (Fit?.Scatter ?? default);

    /// <summary>The slope's standard deviation as a part of itself; infinite if there is no slope yet.</summary>
    public double SlopeError => Fit is { } found ? Scatter.Sigma(found.SlopeVariance) : double.PositiveInfinity;

    /// <returns>The BER in decades above the reference: +∞ if unlocked, which is too much noise, and −∞ with next to no errors.</returns>
    public async Task<double> LookAsync(double settingDb, TimeSpan gate, CancellationToken ct)
    {
        var reading = await read(settingDb, gate, ct);
        (SettingDb, CountedS) = (settingDb, CountedS + reading.GateS);
        if (Tally.Of(reading, mode) is not { } tally)
        {
            return Decades = double.PositiveInfinity;
        }

        tallies.Add(tally);
        return Decades = tally.Errors < FewestErrors && tally.Decades < 0 ? double.NegativeInfinity : tally.Decades;
    }

    /// <summary>
    /// Whether the last look, at an end of the range, bears repeating. One gate must not decide that there is no threshold,
    /// and a receiver may just be slow to lock.
    /// </summary>
    public async Task<bool> ConfirmsAsync(TimeSpan gate, CancellationToken ct)
    {
        var failed = Decades > 0;
        for (var repeats = double.IsPositiveInfinity(Decades) ? 2 : 1; repeats > 0; repeats--)
        {
            if (await LookAsync(SettingDb, gate, ct) > 0 != failed)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The outcome when the threshold lies beyond the noisy end of the range (+1) or the quiet end (−1).</summary>
    public static SearchOutcome Beyond(int towardsNoise) => towardsNoise > 0 ? SearchOutcome.NeverFails : SearchOutcome.AlwaysFails;
}
