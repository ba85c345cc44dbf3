namespace Bench.Procedures;

/// <summary>
/// The threshold in one search's readings. Readings within a decade of the reference BER give the slope and the scatter.
/// Only those beside the threshold give its place, so the answer does not lean on the shape of the curve.
/// Variances are those of errors that come singly; <see cref="Procedures.Scatter"/> scales them.
/// </summary>
/// <param name="Knob">What was turned.</param>
/// <param name="Power">The power that the knob adds at the threshold. Noise can put it at or below zero.</param>
/// <param name="Slope">The rise of ln BER with that power.</param>
/// <param name="SlopeVariance">The slope's variance, relative to its square.</param>
/// <param name="LogBerVariance">The variance of ln BER at the threshold.</param>
/// <param name="GapDecades">How far the threshold lies outside the readings; zero between them.</param>
/// <param name="Scatter">The readings' scatter about the curve.</param>
/// <param name="Sources">The settings that placed the threshold, with shares that add up to one.</param>
internal sealed record ThresholdFit(
    Knob Knob,
    double Power,
    double Slope,
    double SlopeVariance,
    double LogBerVariance,
    double GapDecades,
    Scatter Scatter,
    IReadOnlyList<(Tally Tally, double Share)> Sources)
{
    /// <summary>The change of the natural logarithm of a power for one dB.</summary>
    public static readonly double NepersPerDb = Math.Log(10) / 10;

    const double CurveDecades = 1;
    const double NearDecades = 0.12;
    const double MostGapDecades = 0.15;
    const double OutlierSigmas = 6;

    /// <summary>Whether the readings really hold the threshold, and do not just point towards it.</summary>
    public bool IsSound => Power > 0 && GapDecades <= MostGapDecades;

    public double SettingDb => Knob.SettingOf(Power);

    /// <summary>The change of ln BER for one dB of the knob.</summary>
    public double SlopePerDb => Slope * Power * NepersPerDb;

    /// <summary>The variance of <see cref="SettingDb"/>.</summary>
    public double SettingVariance => LogBerVariance / (SlopePerDb * SlopePerDb);

    /// <summary>When the threshold was where it was found to be.</summary>
    public double TimeS => Sources.Sum(source => source.Share * source.Tally.TimeS);

    /// <summary>Null if the readings show no rise of the BER with the knob's power.</summary>
    public static ThresholdFit? Of(Knob knob, IReadOnlyList<Tally> readings)
    {
        var fit = Fit(knob, readings, out var worst);
        for (var dropped = 0; dropped < 3 && worst is { } outlier; dropped++)
        {
            readings = [.. readings.Where(reading => reading != outlier)];
            fit = Fit(knob, readings, out worst);
        }

        return fit;
    }

    /// <summary>The setting at which the BER should be so many decades above the reference; infinite where no setting is quiet enough.</summary>
    public double SettingAt(double decades) => Knob.SettingOf(Math.Max(0, Power + (decades * Math.Log(10) / Slope)));

    public double DecadesAt(double settingDb) => (Knob.PowerOf(settingDb) - Power) * Slope / Math.Log(10);

    static ThresholdFit? Fit(Knob knob, IReadOnlyList<Tally> readings, out Tally? outlier)
    {
        outlier = null;
        List<(double Power, Tally Tally)> points = [.. OnTheCurve(Tally.BySetting(readings)).Select(tally => (knob.PowerOf(tally.SettingDb), tally))];
        if (points.Count < 2 || BerParabola.Fit(points) is not { } curve || curve.Root() is var root && !(curve.SlopeAt(root) > 0))
        {
            return null;
        }

        var slope = curve.SlopeAt(root);
        var near = points.ConvertAll(point => (
            point.Power,
            point.Tally,
            Expected: point.Tally.Bits * DvbtMode.ReferenceBer * Math.Exp(curve.LogExcessAt(point.Power)),
            Weight: 1 / (1 + Math.Pow((point.Power - root) * slope / Math.Log(10) / NearDecades, 6))));
        var expected = near.Sum(point => point.Weight * point.Expected);
        var power = root - (Math.Log(near.Sum(point => point.Weight * point.Tally.Errors) / expected) / slope);
        var lever = (near.Sum(point => point.Weight * point.Expected * point.Power) / expected) - power;
        var variance = (near.Sum(point => point.Weight * point.Weight * point.Expected) / (expected * expected))
            + (lever * lever * curve.SlopeVarianceAt(root));
        var gap = Math.Max(0, Math.Max(points.Min(point => point.Power) - power, power - points.Max(point => point.Power)));
        var scatter = ScatterAbout(curve, near.ToDictionary(point => point.Tally.SettingDb, point => point.Expected / point.Tally.Bits), readings, out outlier);
        return !double.IsFinite(power + variance + scatter.ChiSquare) ? null : new(
            knob, power, slope, curve.SlopeVarianceAt(root) / (slope * slope), variance, gap * slope / Math.Log(10), scatter,
            near.ConvertAll(point => (point.Tally, point.Weight * point.Expected / expected)));
    }

    /// <summary>The settings within a decade of the reference, and the nearest beyond where a coarse knob leaves too few of those.</summary>
    static List<Tally> OnTheCurve(List<Tally> settings)
    {
        var ranked = settings.Where(tally => tally.Errors > 0).OrderBy(tally => Math.Abs(tally.Decades)).ToList();
        var chosen = ranked.FindAll(tally => Math.Abs(tally.Decades) <= CurveDecades);
        if (chosen.Count >= 2 || ranked.Count < 2)
        {
            return chosen;
        }

        return [ranked[0], ranked.Skip(1).FirstOrDefault(tally => tally.Decades > 0 != ranked[0].Decades > 0, ranked[1])];
    }

    /// <summary>Pearson's sum, and the one reading, if any, that the others cannot explain: a loss of lock within its gate, say.</summary>
    static Scatter ScatterAbout(BerParabola curve, Dictionary<double, double> berBySetting, IReadOnlyList<Tally> readings, out Tally? outlier)
    {
        var (sum, count, largest, worst) = (0.0, 0, 0.0, default(Tally));
        foreach (var reading in readings)
        {
            if (berBySetting.TryGetValue(reading.SettingDb, out var ber))
            {
                var term = Math.Pow(reading.Errors - (ber * reading.Bits), 2) / (ber * reading.Bits);
                (sum, count) = (sum + term, count + 1);
                (largest, worst) = term > largest ? (term, reading) : (largest, worst);
            }
        }

        var freedom = Math.Max(0, count - curve.Parameters);
        var rest = new Scatter(sum - largest, freedom - 1);
        var allowed = OutlierSigmas * OutlierSigmas * Math.Max(rest.Burstiness, Scatter.TypicalBurstiness);
        outlier = rest.Freedom >= 4 && largest > allowed ? worst : null;
        return new(sum, freedom);
    }
}
