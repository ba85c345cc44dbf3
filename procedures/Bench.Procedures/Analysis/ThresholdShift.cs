namespace Bench.Procedures;

/// <summary>One lock's threshold, against the reference at that moment.</summary>
/// <param name="Fit">The threshold.</param>
/// <param name="Reference">The no-echo threshold.</param>
/// <param name="Db">How much more attenuation the echoes needed.</param>
internal sealed record LockShift(ThresholdFit Fit, Reference Reference, double Db);

/// <summary>How far a point's echoes moved the attenuator: the weighted mean over its locks.</summary>
internal sealed class ThresholdShift
{
    readonly List<(LockShift Lock, double Weight)> locks;

    ThresholdShift(List<(LockShift Lock, double Weight)> locks) => this.locks = locks;

    public IEnumerable<LockShift> Locks => locks.Select(each => each.Lock);

    public double Db => locks.Sum(each => each.Weight * each.Lock.Db);

    public double TimeS => locks.Sum(each => each.Weight * each.Lock.Fit.TimeS);

    public double ReferenceDb => locks.Sum(each => each.Weight * each.Lock.Reference.AttenuationDb);

    /// <summary>The variance from the thresholds with echoes, if errors came singly.</summary>
    public double OwnVariance => locks.Sum(each => each.Weight * each.Weight * each.Lock.Fit.SettingVariance);

    /// <summary>The references that it rests on, with weights that add up to one.</summary>
    public List<(SearchRecord Search, double Weight)> References =>
    [
        .. locks.SelectMany(each => each.Lock.Reference.Sources.Select(source => (source.Search, Weight: source.Weight * each.Weight)))
            .GroupBy(source => source.Search, (search, sources) => (search, sources.Sum(source => source.Weight))),
    ];

    /// <summary>The variance from those, likewise.</summary>
    public double ReferenceVariance => References.Sum(source => source.Weight * source.Weight * source.Search.Fit?.SettingVariance ?? 0);

    /// <param name="point">The point's first search.</param>
    /// <param name="lockVariance">The variance from lock to lock, in the units of a fit's variance. It evens the weights out.</param>
    public static ThresholdShift? Of(SearchRecord point, double lockVariance = 0)
    {
        // A level's repeats only show the spread: the level itself is that of the first search.
        var locks = LocksOf(point).Take(point.Started.Knob == Knob.EchoLevel ? 1 : int.MaxValue).ToList();
        double Weight(LockShift each) => 1 / (each.Fit.SettingVariance + lockVariance);
        var weights = locks.Sum(Weight);
        return locks.Count == 0 ? null : new(locks.ConvertAll(each => (each, Weight(each) / weights)));
    }

    public static List<LockShift> LocksOf(SearchRecord point)
    {
        List<LockShift> locks = [];
        foreach (var search in point.Locks)
        {
            if (search is { Fit: { } fit, TrueAttenuationDb: { } attenuationDb } && point.SetUp.ReferenceAt(fit.TimeS) is { } reference)
            {
                locks.Add(new(fit, reference, attenuationDb - reference.AttenuationDb));
            }
        }

        return locks;
    }

    /// <summary>The part of the bucket that is still added noise, A1/A0, after the attenuator has moved so far.</summary>
    public static double NoiseShareOf(SearchRecord point, double shiftDb) => new Db(-shiftDb - (point.DirectGain()?.Db ?? 0)).ToRatio();
}
