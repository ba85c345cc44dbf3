namespace Bench.Procedures;

/// <summary>
/// Short looks find the threshold and the slope. Then it counts at the threshold, in gates short enough to show their own scatter,
/// until the uncertainty is met or the time is up.
/// </summary>
internal sealed class AdaptiveSearch(TimeSpan timeLimit) : IThresholdSearch
{
    // 26 bursts of errors place a BER within about 20 %: 50 ms in the UK mode.
    const double BurstsInALook = 26;
    const double UsableSlopeError = 0.4;
    const double FinalSlopeError = 0.15;
    const double SlopeShareOfTime = 0.04;
    const double StayWithinDecades = 0.06;
    const double LeastFreedom = 10;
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

        var slopeLooks = new SlopeLooks(probe);
        for (var fruitless = 0; fruitless < MostFruitlessLooks;)
        {
            if (PlainlyBeyondRange(probe) is { } end)
            {
                return Probe.Beyond(end);
            }

            var fit = probe.SlopeError <= UsableSlopeError ? probe.Fit : null;
            var shortfall = fit is null ? double.PositiveInfinity : Shortfall(probe, fit, goal);
            var counted = shortfall <= 1 && probe.Scatter.Freedom >= LeastFreedom;
            var timeIsUp = probe.CountedS >= timeLimit.TotalSeconds;
            if ((counted && (probe.SlopeError <= FinalSlopeError || slopeLooks.AreSpent)) || (timeIsUp && fit is { IsSound: true }))
            {
                break;
            }

            if (fit is null ? fruitless % 3 == 2 : counted || slopeLooks.CountedS < SlopeShareOfTime * probe.CountedS)
            {
                await slopeLooks.TakeAsync(fit, Centre(probe, fit), 2 * Look(probe), ct);
            }
            else
            {
                await probe.LookAsync(Centre(probe, fit), Gate(probe, shortfall), ct);
            }

            fruitless += fit is null || timeIsUp || !double.IsFinite(probe.Decades) ? 1 : 0;
        }

        return Conclude(probe);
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
        // A reference's scatter is not final: the searches that follow add to it, and make up for any error in it.
        var u95 = goal.EndsPoint ? probe.Scatter.U95(1) : Scatter.Factor95(0) * probe.Scatter.Sigma(1);
        var whole = Math.Pow(goal.TargetDb / u95, 2);
        var variance = fit.LogBerVariance / Math.Pow(goal.SlopePerEndDb ?? fit.SlopePerDb, 2);
        return variance / (whole - Math.Min(goal.ReferenceVariance, MostReferenceShare * whole));
    }

    /// <summary>Gates stay short while the scatter needs more of them, and otherwise grow towards what is still to be counted.</summary>
    static TimeSpan Gate(Probe probe, double shortfall)
    {
        var longest = probe.CountedS / (probe.Scatter.Freedom < AmpleFreedom ? 40 : 2);
        var seconds = Math.Min(longest, (shortfall - 1) * probe.CountedS / 2);
        return TimeSpan.FromMilliseconds(Math.Ceiling(Math.Max(Look(probe).TotalMilliseconds, 1000 * seconds)));
    }

    /// <summary>Where to count. A move costs settling time, so the knob stays until it is clearly off the threshold.</summary>
    static double Centre(Probe probe, ThresholdFit? fit)
    {
        var dial = probe.Dial;
        var best = Tally.BySetting(probe.Tallies).Where(tally => tally.Errors > 0).DefaultIfEmpty(new(probe.SettingDb, 1, 1, 0))
            .MinBy(tally => Math.Abs(tally.Decades));
        if (fit is not { Power: > 0 })
        {
            return dial.Aim(best.SettingDb, best.Decades, 0);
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

    static SearchOutcome Conclude(Probe probe) => probe.Fit switch
    {
        { } fit when fit.DecadesAt(probe.Dial.End(1)) < 0 && probe.SlopeError <= UsableSlopeError => SearchOutcome.NeverFails,
        { } fit when fit.DecadesAt(probe.Dial.End(-1)) > 0 && probe.SlopeError <= UsableSlopeError => SearchOutcome.AlwaysFails,
        { IsSound: true } when probe.SlopeError <= UsableSlopeError => SearchOutcome.Found,
        _ => SearchOutcome.NoCrossing,
    };
}
