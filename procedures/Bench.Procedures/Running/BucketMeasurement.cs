namespace Bench.Procedures;

/// <summary>
/// The article's noise bucket. With no echo S + A0 = Q, and with the echoes S + A1 + M + R = Q, so M + R = A0 − A1.
/// That is true only if nothing else differs between the two thresholds, so each is found more than once.
/// <see cref="PointAnalysis"/> turns the thresholds into the END.
/// </summary>
internal sealed class BucketMeasurement(RackControl control, SearchRunner searches, References references, Settling settling)
{
    const int MostLocks = 6;

    // Most of the counting comes after the fresh lock. One long stretch at the threshold shows a trend far better than two short ones.
    const double FirstLockWeight = 0.15;

    // Where many points share a reference, each keeps a third of its variance free for the drift that is only seen later.
    public const double MostShareInPlan = 2 / 3.0;

    public async Task MeasureAsync(PointRequest point, CancellationToken ct)
    {
        SearchRecord withEchoes;
        do
        {
            var withoutEchoes = await references.PrepareAsync(point, ct);       // S + A0 = Q
            await MeasureFaderGainAsync(point, ct);
            withEchoes = await FindThresholdAsync(point, withoutEchoes, ct);    // S + A1 + M + R = Q
        }
        while (withEchoes.Fit is not null && !await ConfirmAsync(point, withEchoes, ct));
    }

    /// <summary>
    /// Finds the threshold again after a fresh lock, and the reference again. While those differ by more than chance, it goes on.
    /// </summary>
    /// <returns>False if the receiver had not settled, so that the point must be measured again.</returns>
    async Task<bool> ConfirmAsync(PointRequest point, SearchRecord first, CancellationToken ct)
    {
        if (!control.Checks.HasFlag(MethodCheck.Relock))
        {
            return true;
        }

        do
        {
            // The first search has ended with a fresh lock already.
            if (first.Locks.Count > 1)
            {
                await control.Lock.BreakAsync(ct);
            }

            var repeat = await FindThresholdAsync(point with { IsRepeat = true }, ReferenceNow, ct, first);
            if (repeat.Fit is null || (references.ServesOnePoint && !await references.RepeatAsync(point, first, ct)))
            {
                return true;
            }

            if (await settling.NeedsLongerAsync(first, ct))
            {
                return false;
            }
        }
        while (first.Locks.Count < MostLocks && Repeatability.Of(first, control.Recorder.Record).IsInDoubt);
        return true;
    }

    Reference ReferenceNow => control.SetUp.ReferenceAt(control.Recorder.Now) ?? throw new JobAbandonedException();

    async Task MeasureFaderGainAsync(PointRequest point, CancellationToken ct)
    {
        if (control.Meter is { } meter && control.Checks.HasFlag(MethodCheck.FaderGain) && control.SetUp.Calibration.Signal is not null)
        {
            await new FaderProbe(control, meter).EnsureMeasuredAsync(point.Echoes, ct);
        }
    }

    Task<SearchRecord> FindThresholdAsync(PointRequest point, Reference reference, CancellationToken ct, SearchRecord? first = null)
    {
        var setUp = control.SetUp;
        var expected = References.ExpectedEnd(setUp.ModelFor(control.Settings.Model), point.Echoes);
        var referenceDb = reference.Before.AttenuationDb ?? reference.AttenuationDb;
        var startDb = first?.Locks[^1].AttenuationDb ?? referenceDb + expected.Value - (setUp.FaderGain.For(point.Echoes)?.Db ?? 0);
        var hasOwnReferences = references.ServesOnePoint && control.Checks.HasFlag(MethodCheck.ClosingReference);
        var relocks = control.Checks.HasFlag(MethodCheck.Relock);
        var goal = new SearchGoal(startDb)
        {
            ReferenceDb = referenceDb,
            TargetDb = control.TargetDb,
            OtherVariance = reference.Variance * (hasOwnReferences ? References.FirstReferenceWeight : 1),
            MostShare = hasOwnReferences ? 1 : MostShareInPlan,
            Weight = !relocks ? 1 : first is null ? FirstLockWeight : 1 - FirstLockWeight,
            LeastCountedS = first is null ? 0 : settling.LeastCountedS,
            EndsPoint = !relocks || (first is not null && !hasOwnReferences),
        };

        // The model's END only steers. Were it far too large, its flat slope would make the first strides far too long.
        var range = searches.AttenuatorRange(reference, share: Math.Max(0.4, (-expected).ToRatio()));
        return searches.RunAsync(new(point, range, goal) { RelocksAfter = relocks && first is null }, ct);
    }
}
