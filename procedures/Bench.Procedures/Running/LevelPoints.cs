namespace Bench.Procedures;

/// <summary>Measures one job's points on the level knob: sets the noise for each, and starts it from its neighbour's answer.</summary>
internal sealed class LevelPoints(Sitting sitting)
{
    const int MostTries = 5;

    // With less room in the bucket than this, the reference's own error can leave the echo none at all.
    const double NarrowShare = 0.12;
    const double EndToleranceDb = 0.06;

    // The last level found, against the model's for the same point.
    Db correction;

    public async Task FindAsync(PointRequest point, LevelSearch wanted, CancellationToken ct)
    {
        var (reference, model, holds) = await sitting.PrepareAsync(point, ct);
        var attenuator = sitting.Searcher.AttenuatorDial();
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
            var left = (-backOff).ToRatio() * (holds == HeldLevel.Total ? 1 + otherPower + Math.Min(1, start.ToRatio()) : 1);
            var share = Math.Max(0.01, wanted.Share * (1 - (-backOff).ToRatio()));
            var noiseIsOff = wanted is { BackOff: null, EndDirect: null };
            var goal = new SearchGoal(start.Value)
            {
                TargetDb = sitting.Settings.Search.UncertaintyDb,
                ReferenceVariance = noiseIsOff ? 0 : reference.Variance,

                // With the noise off there is no END, and the target is taken as dB of the echo's noise.
                SlopePerEndDb = reference.SlopePerDb * (noiseIsOff ? 1 : Math.Min(1, left)),
            };

            bool Keep(ThresholdFit? fit, SearchOutcome outcome)
            {
                if (fit is null)
                {
                    extraDb += attenuator.FineDb;
                    return outcome == SearchOutcome.NeverFails || share > NarrowShare || tries == MostTries;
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

            if (await sitting.Searcher.RunAsync(point, sitting.Searcher.LevelDial(reference, share), goal, attenuationDb, Keep, ct))
            {
                return;
            }
        }
    }

    static double ModelPower(EchoModel model, PointRequest point, Db backOff, HeldLevel? holds) =>
        Math.Max(1e-6, Bucket.EchoPowerFor(model, point.Echoes, backOff, holds));
}
