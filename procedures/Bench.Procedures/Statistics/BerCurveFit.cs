namespace Bench.Procedures;

/// <summary>The curve through one search's readings near the crossing, and how they scatter about it.</summary>
internal sealed class BerCurveFit
{
    const double SuspectSigmas = 3;
    const double OutlierSigmas = 6;
    const double LeastFreedomToJudge = 4;
    const double PoorFitRatio = 2.5;

    readonly Knob knob;
    readonly KnownSlope? knownSlope;
    readonly IReadOnlyList<ErrorCount> readings;
    readonly (double Term, ErrorCount Reading) worst;

    BerCurveFit(Knob knob, KnownSlope? knownSlope, IReadOnlyList<ErrorCount> readings, List<ErrorCount> settings, BerParabola curve)
    {
        this.knob = knob;
        this.knownSlope = knownSlope;
        this.readings = readings;
        Curve = curve;

        // With no error seen, a setting counts only where the curve expects a fair number.
        Settings = settings.FindAll(count => count.Errors > 0 || Expected(count) > count.AtReference / 10);
        var excessAt = Settings.ToDictionary(count => count.SettingDb, count => Expected(count) / count.AtReference);
        var chiSquare = 0.0;
        var used = 0;
        foreach (var reading in readings.Where(reading => excessAt.ContainsKey(reading.SettingDb)))
        {
            var expected = excessAt[reading.SettingDb] * reading.AtReference;
            var term = Math.Pow(reading.Errors - expected, 2) / expected;
            chiSquare += term;
            used++;
            worst = term > worst.Term ? (term, reading) : worst;
        }

        Scatter = new(chiSquare, Math.Max(0, used - curve.Parameters));
    }

    /// <summary>The sum of the readings at each setting that was fitted.</summary>
    public List<ErrorCount> Settings { get; }

    public BerParabola Curve { get; }

    public Scatter Scatter { get; }

    double ScatterRatio => Scatter.ChiSquare / Math.Max(1, Scatter.Freedom);

    public static BerCurveFit? Of(Knob knob, IReadOnlyList<ErrorCount> readings, KnownSlope? knownSlope) =>
        Through(knob, readings, Crossing.SettingsNear(knob, readings), knownSlope);

    /// <summary>The errors that the curve gives for a count's setting and length.</summary>
    public double Expected(ErrorCount count) => count.AtReference * Math.Exp(Curve.LogExcessAt(knob.PowerOf(count.SettingDb)));

    /// <summary>The fit without the one reading, if any, that the others cannot explain: a loss of lock within its gate, say.</summary>
    public BerCurveFit? WithoutOutlier()
    {
        if (worst.Term < SuspectSigmas * SuspectSigmas * Scatter.TypicalBurstiness)
        {
            return null;
        }

        // An outlier bends the curve towards itself, so it is judged by the curve of the others.
        var others = readings.Where(reading => reading != worst.Reading).ToList();
        var settings = ErrorCount.BySetting(others).FindAll(count => Settings.Exists(used => used.SettingDb == count.SettingDb));
        if (Through(knob, others, settings, knownSlope) is not { Scatter.Freedom: >= LeastFreedomToJudge } rest)
        {
            return null;
        }

        var expected = rest.Expected(worst.Reading);
        var power = knob.PowerOf(worst.Reading.SettingDb);
        var variance = expected + (expected * expected * rest.Curve.Covariance(power, power));
        var allowed = OutlierSigmas * Math.Sqrt(Math.Max(rest.Scatter.Burstiness, Scatter.TypicalBurstiness) * variance);
        return Math.Abs(worst.Reading.Errors - expected) > allowed ? rest : null;
    }

    /// <summary>The fit without the settings furthest from the crossing, where it is those that a parabola cannot follow.</summary>
    public BerCurveFit Narrowed()
    {
        var best = this;
        var crossingPower = knob.PowerOf(Settings.Where(count => count.Errors > 0).MinBy(count => Math.Abs(count.Decades)).SettingDb);
        var nearestFirst = Settings.OrderBy(count => Math.Abs(knob.PowerOf(count.SettingDb) - crossingPower)).ToList();
        for (var kept = nearestFirst.Count - 1; kept >= 3 && best.ScatterRatio > PoorFitRatio * Scatter.TypicalBurstiness; kept--)
        {
            var inner = nearestFirst[..kept];
            var isBracketed = inner.Exists(count => count.Fails) && inner.Exists(count => !count.Fails);
            if (isBracketed && Through(knob, readings, inner, knownSlope) is { } narrower)
            {
                // A few readings can lie on their curve by luck, so they must do far better to be preferred.
                var gainNeeded = narrower.Scatter.Freedom >= LeastFreedomToJudge ? PoorFitRatio : 10 * PoorFitRatio;
                best = Math.Max(narrower.ScatterRatio, Scatter.TypicalBurstiness / 2) * gainNeeded < best.ScatterRatio ? narrower : best;
            }
        }

        return best;
    }

    static BerCurveFit? Through(Knob knob, IReadOnlyList<ErrorCount> readings, List<ErrorCount> settings, KnownSlope? knownSlope)
    {
        var points = settings.Where(count => count.Errors > 0)
            .Select(count => new BerPoint(knob.PowerOf(count.SettingDb), count.LogExcess, count.Errors)).ToList();
        var curve = BerParabola.Fit(knob, points, Scatter.TypicalBurstiness, knownSlope);
        return curve is null ? null : new(knob, knownSlope, readings, settings, curve);
    }
}
