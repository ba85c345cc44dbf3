namespace Bench.Procedures;

/// <summary>
/// Short looks find the threshold and the slope. Then it counts at the threshold, in gates short enough to show their own scatter,
/// until the uncertainty is met or the time is up.
/// </summary>
internal sealed class AdaptiveSearch(TimeSpan timeLimit) : IThresholdSearch
{
    // 26 bursts of errors place a BER within about 20 %: 50 ms in the UK mode.
    const double BurstsInALook = 26;
    const double FinalSlopeError = 0.15;
    const double SlopeShareOfTime = 0.025;
    const double StayWithinDecades = 0.04;
    const double LeastFreedom = 10;
    const double TypicalFreedom = 40;
    const double AmpleFreedom = 150;
    const double MostReferenceShare = 0.8;
    const int MostFruitlessLooks = 40;

    public async Task<SearchOutcome> FindAsync(Probe probe, SearchGoal goal, CancellationToken ct)
    {
        // The first look is on the noisy side, where errors are cheap, and goes on to give the slope.
        var start = probe.Dial.Aim(goal.StartDb, 0, SlopeLooks.Decades);
        if (await Approach.RunAsync(probe, start, SlopeLooks.Decades, 2 * Look(probe), ct) is { } outcome)
        {
            return outcome;
        }

        // A look on the quiet side balances it, so that both count towards the threshold.
        // It is worth its move where the slope scales the error.
        var slopeLooks = new SlopeLooks(probe);
        if (goal.SlopePerEndDb is null && double.IsFinite(probe.Decades))
        {
            await probe.LookAsync(probe.Dial.Aim(probe.SettingDb, probe.Decades, -SlopeLooks.Decades), 4 * Look(probe), ct);
        }

        for (var fruitless = 0; fruitless < MostFruitlessLooks;)
        {
            if (PlainlyBeyondRange(probe) is { } end)
            {
                return Probe.Beyond(end);
            }

            var fit = slopeLooks.AreEnough ? probe.Fit : null;
            var shortfall = fit is { IsSound: true } ? Shortfall(probe, fit, goal) : double.PositiveInfinity;
            var counted = shortfall <= 1 && probe.Scatter.Freedom >= (goal.EndsPoint ? 2 : 1) * LeastFreedom;
            var timeIsUp = probe.CountedS >= timeLimit.TotalSeconds;
            if ((counted && (probe.SlopeError <= FinalSlopeError || slopeLooks.AreSpent)) || (timeIsUp && fit is { IsSound: true }))
            {
                break;
            }

            if (fit is null ? fruitless % 3 == 2 : counted || slopeLooks.CountedS < SlopeShareOfTime * probe.CountedS)
            {
                await slopeLooks.TakeAsync(fit, Centre(probe, fit), Longer(2 * Look(probe), SlopeShareOfTime * probe.CountedS), ct);
            }
            else
            {
                await probe.LookAsync(Centre(probe, fit), Gate(probe, shortfall), ct);
            }

            fruitless += fit is not { IsSound: true } || timeIsUp || !double.IsFinite(probe.Decades) ? 1 : 0;
        }

        return Conclude(probe, slopeLooks.AreEnough ? probe.Fit : null) ?? await ConcludeWithoutCurveAsync(probe, ct);
    }

    static TimeSpan Look(Probe probe)
    {
        var burstiness = probe.Scatter.Freedom < LeastFreedom ? 0 : Math.Min(probe.Scatter.Burstiness, 10 * Scatter.TypicalBurstiness);
        var errors = BurstsInALook * Math.Max(Scatter.TypicalBurstiness, burstiness);
        return TimeSpan.FromMilliseconds(Math.Ceiling(1000 * errors / DvbtMode.ReferenceBer / probe.Mode.ViterbiBitRate));
    }

    /// <summary>The threshold's variance over what the target allows it: the factor by which the counting must still grow.</summary>
    static double Shortfall(Probe probe, ThresholdFit fit, SearchGoal goal)
    {
        // A reference that stops early on a lucky run of gates costs the next search dear, so it leans on the typical scatter.
        var u95 = (goal.EndsPoint ? probe.Scatter : probe.Scatter + Scatter.Typical(TypicalFreedom)).U95(1);
        var whole = Math.Pow(goal.TargetDb / u95, 2);
        var variance = fit.LogBerVariance / Math.Pow(goal.SlopePerEndDb ?? fit.SlopePerDb, 2);
        return variance / (whole - Math.Clamp(goal.ReferenceVariance, LeastShareLeft(goal) * whole, MostReferenceShare * whole));
    }

    /// <summary>
    /// Where many points share a reference, each keeps a third of its variance free for the drift that is only seen later.
    /// </summary>
    static double LeastShareLeft(SearchGoal goal) => goal.ReferenceVariance > 0 ? 1 / 3.0 : 0;

    /// <summary>Gates stay short while the scatter needs more of them, and otherwise grow towards what is still to be counted.</summary>
    static TimeSpan Gate(Probe probe, double shortfall)
    {
        var longest = probe.CountedS / (probe.Scatter.Freedom < AmpleFreedom ? 40 : 2);
        return Longer(Look(probe), Math.Min(longest, (shortfall - 1) * probe.CountedS / 2));
    }

    static TimeSpan Longer(TimeSpan gate, double seconds) =>
        TimeSpan.FromMilliseconds(Math.Ceiling(Math.Max(gate.TotalMilliseconds, 1000 * seconds)));

    /// <summary>Where to count. A move costs settling time, so the knob stays until it is clearly off the threshold.</summary>
    static double Centre(Probe probe, ThresholdFit? fit)
    {
        var dial = probe.Dial;
        var best = Tally.BySetting(probe.Tallies).Where(tally => tally.Errors > 0).DefaultIfEmpty(new(probe.SettingDb, 1, 1, 0))
            .MinBy(tally => Math.Abs(tally.Decades));
        if (fit is not { Power: > 0 })
        {
            // If the curve says that no setting is quiet enough, only the end of the range can confirm that.
            return fit is null ? dial.Aim(best.SettingDb, best.Decades, 0) : dial.QuietEnd;
        }

        var doubt = Math.Min(StayWithinDecades, probe.Scatter.Sigma(fit.LogBerVariance) / Math.Log(10));
        var stays = Math.Abs(fit.DecadesAt(probe.SettingDb)) <= StayWithinDecades + doubt;
        return stays ? probe.SettingDb : dial.Nearest(fit.SettingDb);
    }

    /// <summary>The end of the range, if any, at which the BER is still on the wrong side by far more than chance.</summary>
    static int? PlainlyBeyondRange(Probe probe)
    {
        foreach (var end in (int[])[-1, 1])
        {
            var there = probe.Tallies.Where(tally => tally.SettingDb == probe.Dial.End(end)).ToList();
            if (there.Count > 1 && there.TrueForAll(tally => Excess(tally) * end < 0)
                && Math.Abs(there.Sum(Excess)) > 4 * probe.Scatter.Sigma(there.Sum(tally => tally.Bits) * DvbtMode.ReferenceBer))
            {
                return end;
            }
        }

        return null;

        static double Excess(Tally tally) => tally.Errors - (tally.Bits * DvbtMode.ReferenceBer);
    }

    /// <summary>That the threshold lies beyond an end of the range is said only after a reading there.</summary>
    static SearchOutcome? Conclude(Probe probe, ThresholdFit? fit) =>
        fit is null ? null : Array.Find([1, -1], end => fit.DecadesAt(probe.Dial.End(end)) * end < 0) switch
        {
            0 when fit.IsSound => SearchOutcome.Found,
            not 0 and var end when probe.Tallies.Any(tally => tally.SettingDb == probe.Dial.End(end)) => Probe.Beyond(end),
            _ => null,
        };

    /// <summary>A BER that levels off short of the reference gives no curve to follow, so the ends of the range decide.</summary>
    static async Task<SearchOutcome> ConcludeWithoutCurveAsync(Probe probe, CancellationToken ct)
    {
        if (Tally.BySetting(probe.Tallies).Exists(tally => tally.SettingDb == probe.Dial.End(1) && tally.Decades < 0))
        {
            return SearchOutcome.NeverFails;
        }

        var gate = 4 * Look(probe);
        return probe.Tallies.All(tally => tally.Decades > 0) && await probe.LookAsync(probe.Dial.QuietEnd, gate, ct) > 0
            && await probe.ConfirmsAsync(gate, ct)
            ? SearchOutcome.AlwaysFails
            : SearchOutcome.NoCrossing;
    }
}
