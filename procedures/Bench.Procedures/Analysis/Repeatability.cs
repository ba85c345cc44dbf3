namespace Bench.Procedures;

/// <summary>
/// What a point's repeats show. A spread is in dB of the receiver's whole bucket, so that points with different ENDs can share it.
/// </summary>
/// <param name="Locks">The spread of its END from lock to lock.</param>
/// <param name="References">The spread of the references around its locks, apart from a steady drift where that can be told.</param>
internal sealed record Repeatability(LockSpread Locks, LockSpread References)
{
    /// <summary>Repeats that counting alone would make differ so much less often than this are worth another one.</summary>
    public const double DoubtBelowChance = 0.012;

    /// <summary>Below this chance, the receiver really does differ from lock to lock.</summary>
    public const double CertainBelowChance = 0.002;

    // Neighbouring locks share most of their references' error. This part of it is their own.
    const double OwnPartOfReference = 0.35;

    /// <summary>After a third lock, one odd threshold among them is no longer reason enough to go on.</summary>
    public bool IsInDoubt => Math.Min(Locks.Chance, References.Chance) < (Locks.Freedom > 1 ? CertainBelowChance : DoubtBelowChance);

    public bool LocksDiffer => Locks.Chance < DoubtBelowChance / 2;

    public static Repeatability Of(SearchRecord point, RunRecord record)
    {
        var burstiness = record.ScatterOf(point.SetUp.Rate).Burstiness;
        var references = ThresholdShift.Of(point)?.References.ConvertAll(source => source.Search) ?? [];
        return new(LockSpreadOf(point, burstiness), SpreadOf(references, burstiness));
    }

    /// <summary>What all the repeats of a set-up show together.</summary>
    public static LockSpread SharedIn(SetUpRecord setUp, RunRecord record)
    {
        var burstiness = record.ScatterOf(setUp.Rate).Burstiness;
        return setUp.RepeatedPoints.Aggregate(default(LockSpread), (sum, point) => sum + LockSpreadOf(point, burstiness));
    }

    static LockSpread SpreadOf(List<SearchRecord> references, double burstiness)
    {
        var thresholds = references.ConvertAll(search =>
            (search.Fit?.TimeS ?? 0, Value: search.TrueAttenuationDb ?? 0, Variance: burstiness * search.Fit?.SettingVariance ?? 0));
        return thresholds.Count > 2
            ? LockSpread.AboutLine(thresholds)
            : LockSpread.Of(thresholds.ConvertAll(threshold => (threshold.Value, threshold.Variance)));
    }

    static LockSpread LockSpreadOf(SearchRecord point, double burstiness)
    {
        var locks = ThresholdShift.LocksOf(point);
        if (locks.Count < 2)
        {
            return default;
        }

        if (point.Started.Knob == Knob.EchoLevel)
        {
            var scale = locks[0].Fit.SlopePerDb / locks[0].Reference.SlopePerDb;
            return LockSpread.Of(locks.ConvertAll(each =>
                (scale * each.Fit.SettingDb, burstiness * scale * scale * each.Fit.SettingVariance)));
        }

        var share = ThresholdShift.NoiseShareOf(point, locks[0].Db);
        return LockSpread.Of(locks.ConvertAll(each =>
            (share * each.Db, burstiness * share * share * (each.Fit.SettingVariance + (OwnPartOfReference * each.Reference.Variance)))));
    }
}
