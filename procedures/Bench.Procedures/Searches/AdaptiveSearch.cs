namespace Bench.Procedures;

/// <summary>
/// Short readings find the threshold and the slope. Then it counts at the threshold, in gates short enough to show their own scatter,
/// until the uncertainty is met or the time is up.
/// </summary>
/// <param name="timeLimit">The longest that it counts.</param>
/// <param name="isTyped">Whether each reading costs a prompt. Half as many then show the scatter, at a larger Student's factor.</param>
internal sealed class AdaptiveSearch(TimeSpan timeLimit, bool isTyped) : IThresholdSearch
{
    // 26 bursts of errors place a BER within about 20 %: 50 ms in the UK mode.
    const double BurstsInShortGate = 26;
    const double FinalSlopeError = 0.15;
    const double SlopeShareOfTime = 0.025;
    const double StayWithinDecades = 0.04;
    const double LeastFreedom = 10;
    const double TypicalFreedom = 40;
    const double AmpleFreedom = 150;
    const double RepeatWithinDecades = 0.5;
    const double FurthestAcrossDecades = 1.3;
    const int MostFruitlessReadings = 40;

    double FinalFreedom => isTyped ? LeastFreedom : 2 * LeastFreedom;

    public async Task<SearchOutcome> FindAsync(SearchState search, SearchGoal goal, CancellationToken ct)
    {
        var slopeIsKnown = search.KnownSlope is not null
            && Math.Abs(await search.ReadAsync(search.Range.Nearest(goal.StartDb), 2 * ShortGate(search), ct)) <= RepeatWithinDecades;
        if (!slopeIsKnown && await ApproachAsync(search, goal, ct) is { } outcome)
        {
            return outcome;
        }

        var slopeReadings = new SlopeReadings(search);
        for (var fruitless = 0; fruitless < MostFruitlessReadings;)
        {
            if (PlainlyBeyondRange(search) is { } end)
            {
                return SearchState.Beyond(end);
            }

            var fit = slopeReadings.AreEnough ? search.Fit : null;
            var shortfall = fit is { IsSound: true } ? Shortfall(search, fit, goal) : double.PositiveInfinity;
            var isPrecise = shortfall <= 1 || (fit is { IsSound: true, IsLimitedByShape: true } && search.Counts.Count >= FinalFreedom / 2);
            var counted = isPrecise && search.CountedS >= goal.LeastCountedS
                && (!goal.EndsPoint || search.Scatter.Freedom >= FinalFreedom);
            var timeIsUp = search.CountedS >= timeLimit.TotalSeconds;
            var hasSlope = slopeIsKnown || search.SlopeError <= FinalSlopeError || slopeReadings.AreSpent;
            if ((counted && hasSlope) || (timeIsUp && fit is { IsSound: true }))
            {
                break;
            }

            var slopeIsDue = counted || (!slopeIsKnown && slopeReadings.CountedS < SlopeShareOfTime * search.CountedS);
            if (fit is null ? fruitless % 3 == 2 : slopeIsDue)
            {
                var gate = Longer(2 * ShortGate(search), SlopeShareOfTime * search.CountedS);
                await slopeReadings.TakeAsync(fit, Centre(search, fit), gate, ct);
            }
            else
            {
                await search.ReadAsync(Centre(search, fit), Longer(Gate(search, shortfall), goal.LeastCountedS / (2 * LeastFreedom)), ct);
            }

            fruitless += fit is not { IsSound: true } || timeIsUp || !double.IsFinite(search.Decades) ? 1 : 0;
        }

        return Conclude(search, slopeReadings.AreEnough ? search.Fit : null) ?? await ConcludeWithoutCurveAsync(search, ct);
    }

    /// <summary>The shortest useful gate. A steep curve needs fewer errors for the same step in dB.</summary>
    public static TimeSpan ShortGate(SearchState search)
    {
        var measured = search.Scatter.Freedom < LeastFreedom ? 1 : search.Scatter.Burstiness / Scatter.TypicalBurstiness;
        return search.Rate.TimeFor(BurstsInShortGate * Math.Clamp(measured, 1, 10) / Math.Pow(search.Rate.TypicalDecadesPerDb, 1.25));
    }

    static async Task<SearchOutcome?> ApproachAsync(SearchState search, SearchGoal goal, CancellationToken ct)
    {
        // The first reading is on the noisy side, where errors are cheap, and goes on to give the slope.
        var start = search.Range.Aim(goal.StartDb, 0, SlopeReadings.Decades);
        if (await Approach.RunAsync(search, start, SlopeReadings.Decades, 2 * ShortGate(search), ct) is { } outcome)
        {
            return outcome;
        }

        // A reading on the quiet side balances it, so that both count towards the threshold.
        // It is worth its move where the slope scales the error.
        if (goal.SlopePerEndDb is null && double.IsFinite(search.Decades))
        {
            await search.ReadAsync(search.Range.Aim(search.SettingDb, search.Decades, -SlopeReadings.Decades), 4 * ShortGate(search), ct);
        }

        return null;
    }

    static double Shortfall(SearchState search, ThresholdFit fit, SearchGoal goal) =>
        // A reference that stops early on a lucky run of gates makes the next search much longer, so it relies on the typical scatter.
        goal.Shortfall(fit, goal.EndsPoint ? search.Scatter : search.Scatter + Scatter.Typical(TypicalFreedom));

    /// <summary>Gates stay short while the scatter needs more of them, and otherwise grow towards what is still to be counted.</summary>
    TimeSpan Gate(SearchState search, double shortfall)
    {
        var longest = search.CountedS / (search.Scatter.Freedom < AmpleFreedom || !double.IsFinite(shortfall) ? 40 : 2);
        var shortest = (search.Scatter.Freedom < 2 * LeastFreedom ? 1 : 2) * ShortGate(search);
        return Longer(shortest, Math.Min(longest, (shortfall - 1) * search.CountedS / 2));
    }

    /// <summary>A displayed figure is no better for being watched longer.</summary>
    TimeSpan Longer(TimeSpan gate, double seconds) =>
        isTyped ? gate : TimeSpan.FromMilliseconds(Math.Ceiling(Math.Max(gate.TotalMilliseconds, 1000 * seconds)));

    /// <summary>Where to count. A move costs settling time, so the knob stays until it is clearly off the threshold.</summary>
    static double Centre(SearchState search, ThresholdFit? fit)
    {
        var range = search.Range;
        var best = ErrorCount.BySetting(search.Counts).Where(count => count.Errors > 0).DefaultIfEmpty(new(search.SettingDb, 1, 1, 0))
            .MinBy(count => Math.Abs(count.Decades));
        if (fit is not { Power: > 0 })
        {
            // If the curve says that no setting is quiet enough, only the end of the range can confirm that.
            return fit is null ? range.Aim(best.SettingDb, best.Decades, 0) : range.QuietEnd;
        }

        var doubt = Math.Min(StayWithinDecades, search.Scatter.Sigma(fit.LogBerVariance) / Math.Log(10));
        if (Across(search, fit) is { } other)
        {
            return other;
        }

        var stays = Math.Abs(fit.DecadesAt(search.SettingDb)) <= StayWithinDecades + doubt;
        return stays ? search.SettingDb : range.Nearest(fit.SettingDb);
    }

    /// <summary>
    /// Where one step of the knob moves the errors far, the setting on the other side of the threshold gets its share of the counting.
    /// </summary>
    static double? Across(SearchState search, ThresholdFit fit)
    {
        var nearest = search.Range.Nearest(fit.SettingDb);
        var offDecades = fit.DecadesAt(nearest);
        var other = search.Range.Turn(nearest, -Math.Sign(offDecades) * search.Range.StepDb);
        if (Math.Abs(offDecades) <= 2 * StayWithinDecades || other == nearest || Math.Abs(fit.DecadesAt(other)) > FurthestAcrossDecades)
        {
            return null;
        }

        double Counted(double settingDb) => search.Counts.Where(count => count.SettingDb == settingDb).Sum(count => count.AtReference);
        var lags = Counted(other) * Math.Abs(fit.DecadesAt(other)) < Counted(nearest) * Math.Abs(offDecades) / 2;
        return lags ? other : null;
    }

    /// <summary>The end of the range, if any, at which the BER is still on the wrong side by far more than chance.</summary>
    static int? PlainlyBeyondRange(SearchState search)
    {
        foreach (var end in (int[])[-1, 1])
        {
            var there = search.Counts.Where(count => count.SettingDb == search.Range.End(end)).ToList();
            if (there.Count > 1 && there.TrueForAll(count => Excess(count) * end < 0)
                && Math.Abs(there.Sum(Excess)) > 4 * search.Scatter.Sigma(there.Sum(count => count.AtReference)))
            {
                return end;
            }
        }

        return null;

        static double Excess(ErrorCount count) => count.Errors - count.AtReference;
    }

    /// <summary>That the threshold lies beyond an end of the range is said only after a reading there.</summary>
    static SearchOutcome? Conclude(SearchState search, ThresholdFit? fit) =>
        fit is null ? null : Array.Find([1, -1], end => fit.DecadesAt(search.Range.End(end)) * end < 0) switch
        {
            0 when fit.IsSound => SearchOutcome.Found,
            not 0 and var end when search.Counts.Any(count => count.SettingDb == search.Range.End(end)) => SearchState.Beyond(end),
            _ => null,
        };

    /// <summary>A BER that levels off short of the reference gives no curve to follow, so the ends of the range decide.</summary>
    static async Task<SearchOutcome> ConcludeWithoutCurveAsync(SearchState search, CancellationToken ct)
    {
        if (ErrorCount.BySetting(search.Counts).Exists(count => count.SettingDb == search.Range.End(1) && count.Decades < 0))
        {
            return SearchOutcome.NeverFails;
        }

        var gate = 4 * ShortGate(search);
        return search.Counts.All(count => count.Decades > 0) && await search.ReadAsync(search.Range.QuietEnd, gate, ct) > 0
            && await search.ConfirmsAsync(gate, ct)
            ? SearchOutcome.AlwaysFails
            : SearchOutcome.NoCrossing;
    }
}
