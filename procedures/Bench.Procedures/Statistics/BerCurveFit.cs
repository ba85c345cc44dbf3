namespace Bench.Procedures;

/// <summary>The curve through one search's readings, and how they scatter about it.</summary>
internal sealed class BerCurveFit
{
    const double CurveDecades = 1;
    const double SuspectSigmas = 3;
    const double OutlierSigmas = 6;
    const double LeastFreedomToJudge = 4;

    readonly Knob knob;
    readonly IReadOnlyList<Tally> readings;
    readonly (double Term, Tally Reading) worst;

    BerCurveFit(Knob knob, IReadOnlyList<Tally> readings, List<Tally> settings, BerParabola curve)
    {
        (this.knob, this.readings, Settings, Curve) = (knob, readings, settings, curve);
        var berAt = settings.ToDictionary(tally => tally.SettingDb, tally => Expected(tally) / tally.Bits);
        var (pearson, count) = (0.0, 0);
        foreach (var reading in readings)
        {
            if (berAt.TryGetValue(reading.SettingDb, out var ber))
            {
                var term = Math.Pow(reading.Errors - (ber * reading.Bits), 2) / (ber * reading.Bits);
                (pearson, count, worst) = (pearson + term, count + 1, term > worst.Term ? (term, reading) : worst);
            }
        }

        Scatter = new(pearson, Math.Max(0, count - curve.Parameters));
    }

    /// <summary>The sum of the readings at each setting that was fitted.</summary>
    public List<Tally> Settings { get; }

    public BerParabola Curve { get; }

    public Scatter Scatter { get; }

    public static BerCurveFit? Of(Knob knob, IReadOnlyList<Tally> readings)
    {
        var settings = OnTheCurve(Tally.BySetting(readings));
        var curve = BerParabola.Fit(
            knob, settings.ConvertAll(tally => new BerPoint(knob.PowerOf(tally.SettingDb), tally.LogExcess, tally.Errors)));
        return curve is null ? null : new(knob, readings, settings, curve);
    }

    /// <summary>The errors that the curve gives for a tally's setting and bits.</summary>
    public double Expected(Tally tally) => tally.Bits * DvbtMode.ReferenceBer * Math.Exp(Curve.LogExcessAt(knob.PowerOf(tally.SettingDb)));

    /// <summary>The fit without the one reading, if any, that the others cannot explain: a loss of lock within its gate, say.</summary>
    public BerCurveFit? WithoutOutlier()
    {
        // An outlier bends the curve towards itself, so it is judged by the curve of the others.
        if (worst.Term < SuspectSigmas * SuspectSigmas * Scatter.TypicalBurstiness
            || Of(knob, [.. readings.Where(reading => reading != worst.Reading)]) is not { Scatter.Freedom: >= LeastFreedomToJudge } rest)
        {
            return null;
        }

        var (expected, power) = (rest.Expected(worst.Reading), knob.PowerOf(worst.Reading.SettingDb));
        var variance = expected + (expected * expected * rest.Curve.Covariance(power, power));
        var allowed = OutlierSigmas * Math.Sqrt(Math.Max(rest.Scatter.Burstiness, Scatter.TypicalBurstiness) * variance);
        return Math.Abs(worst.Reading.Errors - expected) > allowed ? rest : null;
    }

    /// <summary>The settings within a decade of the reference, and their neighbours where a coarse knob leaves too few of those.</summary>
    static List<Tally> OnTheCurve(List<Tally> settings)
    {
        var ranked = settings.Where(tally => tally.Errors > 0).OrderBy(tally => Math.Abs(tally.Decades)).ToList();
        var chosen = ranked.FindAll(tally => Math.Abs(tally.Decades) <= CurveDecades);
        return chosen.Count >= 2 ? chosen : [.. ranked.Take(2).Union(ranked.Skip(1).DistinctBy(tally => tally.Decades > 0))];
    }
}
