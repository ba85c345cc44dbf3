namespace Bench.Procedures;

/// <summary>Measures one job's points on the level knob: sets the noise for each, and starts it from its neighbour's answer.</summary>
internal sealed class LevelPoints(PointRunner runner)
{
    const int MostTries = 5;

    // So many points of a set-up are found again after a fresh lock. There are more if those show a spread.
    const int FewestRelocks = 3;
    const int MostRelocks = 10;

    // With less room in the bucket than this, the reference's own error can leave the echo none at all.
    const double NarrowShare = 0.12;
    const double EndToleranceDb = 0.06;

    readonly RackControl control = runner.Control;

    // The last level found, against the model's for the same point.
    Db correction;

    public async Task FindAsync(PointRequest point, LevelSearch wanted, CancellationToken ct)
    {
        SearchRecord search;
        do
        {
            (var request, search) = await FindLevelAsync(point, wanted, await runner.References.PrepareAsync(point, ct), ct);
            if (search.Fit is null || !NeedsRelock())
            {
                break;
            }

            await control.Lock.BreakAsync(ct);
            var goal = request.Goal with { StartDb = search.Fit.SettingDb };
            var repeat = new SearchRequest(point with { IsRepeat = true }, request.Range, goal) { AttenuationDb = request.AttenuationDb };
            await runner.Searches.RunAsync(repeat, ct);
        }
        while (await runner.Settling.NeedsLongerAsync(search, ct));

        // A fader that follows one of the two rules needs no reading for each level.
        if (control.Meter is { } meter && control.Checks.HasFlag(MethodCheck.FaderGain)
            && search.Fit is not null && control.SetUp.FaderGain.Rule is { IsStandard: false })
        {
            await new FaderProbe(control, meter).EnsureMeasuredAsync(search.Echoes, ct);
        }
    }

    static double ModelPower(EchoModel model, PointRequest point, Db backOff, HeldLevel? holds) =>
        Math.Max(1e-6, Bucket.EchoPowerFor(model, point.Echoes, backOff, holds));

    bool NeedsRelock()
    {
        var shared = Repeatability.SharedIn(control.SetUp, control.Recorder.Record);
        var wanted = shared.Chance < Repeatability.DoubtBelowChance ? MostRelocks : FewestRelocks;
        return control.Checks.HasFlag(MethodCheck.Relock) && shared.Freedom < wanted;
    }

    async Task<(SearchRequest, SearchRecord)> FindLevelAsync(
        PointRequest point, LevelSearch wanted, Reference reference, CancellationToken ct)
    {
        var model = control.SetUp.ModelFor(control.Settings.Model);
        var holds = control.SetUp.Holds;
        var attenuator = runner.Searches.AttenuatorRange();
        var referenceDb = reference.Before.AttenuationDb ?? reference.AttenuationDb;
        var otherPower = wanted.Other?.Power ?? 0;
        var expected = wanted.Guess?.ToRatio()
            ?? ModelPower(model, point, wanted.EndDirect ?? default, HeldLevel.Direct) * correction.ToRatio();
        var extraDb = 0.0;
        for (var tries = 1; ; tries++)
        {
            var attenuationDb = attenuator.Nearest(extraDb + (wanted switch
            {
                { EndDirect: { } end } => referenceDb + Bucket.BackOffFor(end, otherPower + Math.Min(1, expected), holds).Value,
                { BackOff: { } atLeast } => referenceDb + atLeast.Value + (attenuator.StepDb / 2),
                _ => attenuator.MaxDb,
            }));
            var backOff = new Db(attenuationDb - referenceDb);
            var modelled = Db.FromRatio(ModelPower(model, point, backOff, holds));
            var start = wanted is { Guess: null, EndDirect: null } ? modelled + correction : Db.FromRatio(expected);
            var share = Math.Max(0.01, wanted.Share * (1 - (-backOff).ToRatio()));

            bool Keep(ThresholdFit? fit, SearchOutcome outcome)
            {
                if (fit is null)
                {
                    extraDb += attenuator.FineDb;
                    return outcome is SearchOutcome.NeverFails or SearchOutcome.LosesLock || share > NarrowShare || tries == MostTries;
                }

                correction = wanted.Guess is null ? new Db(fit.SettingDb) - modelled : correction;
                if (wanted.EndDirect is not { } end || holds != HeldLevel.Total || extraDb > 0 || tries == MostTries)
                {
                    return true;
                }

                // The back-off rests on the echoes' total power, which is known only now.
                var achieved = backOff - Db.FromRatio(1 + otherPower + fit.Power);
                var scale = (1 - (-end).ToRatio()) / Math.Max(0.01, 1 - (-achieved).ToRatio());
                expected = Math.Max(fit.Power / 4, ((otherPower + fit.Power) * scale) - otherPower);
                return Math.Abs((achieved - end).Value) <= EndToleranceDb + (attenuator.StepDb / 2);
            }

            var request = new SearchRequest(point, runner.Searches.LevelRange(reference, share), GoalOf(wanted, start, backOff, reference))
            {
                AttenuationDb = attenuationDb,
                Keep = Keep,
            };
            if (await runner.Searches.RunAsync(request, ct) is { Counts: true } search)
            {
                return (request, search);
            }
        }
    }

    SearchGoal GoalOf(LevelSearch wanted, Db start, Db backOff, Reference reference)
    {
        var targetDb = Math.Max(control.TargetDb, wanted.Target?.Value ?? 0);
        var goal = new SearchGoal(start.Value) { TargetDb = targetDb, SlopePerEndDb = reference.SlopePerDb };
        if (wanted is { BackOff: null, EndDirect: null })
        {
            // With the noise off there is no END, and the target is taken as dB of the echo's noise.
            return goal;
        }

        var echoPower = (wanted.Other?.Power ?? 0) + Math.Min(1, start.ToRatio());
        var noiseShare = (-backOff).ToRatio() * (control.SetUp.Holds == HeldLevel.Total ? 1 + echoPower : 1);
        return goal with
        {
            OtherVariance = reference.Variance,
            MostShare = BucketMeasurement.MostShareInPlan,
            SlopePerEndDb = reference.SlopePerDb * Math.Min(1, noiseShare),
        };
    }
}
