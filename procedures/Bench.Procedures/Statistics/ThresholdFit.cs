namespace Bench.Procedures;

/// <summary>
/// The threshold in one search's readings. Readings near the crossing give the scatter.
/// Those near the threshold weigh most in its place, so the answer does not depend on the shape of the curve.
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
    IReadOnlyList<(ErrorCount Count, double Share)> Sources)
{
    /// <summary>The change of the natural logarithm of a power for one dB.</summary>
    public static readonly double NepersPerDb = Math.Log(10) / 10;

    // How far a real curve may leave the parabola, in decades per decade cubed.
    const double ShapeSpread = 0.3;
    const double MostGapDecades = 0.15;
    const int MostOutliers = 3;
    const double BracketSigmas = 5;

    /// <summary>How many readings lay too far off the curve of the others to be used.</summary>
    public int LeftOut { get; init; }

    /// <summary>Whether every reading near the threshold lies on its own side of the reference, within its scatter.</summary>
    public bool AgreesWithBracket { get; init; }

    /// <summary>Whether the readings really contain the threshold, and do not just point towards it.</summary>
    public bool IsSound => Power > 0 && GapDecades <= MostGapDecades && AgreesWithBracket;

    /// <summary>Whether more counting would hardly help, since most of the doubt is about the curve between coarse settings.</summary>
    public bool IsLimitedByShape =>
        Sources.Sum(source => source.Share * source.Share / Math.Max(1, source.Count.Errors)) < LogBerVariance / 4;

    public KnownSlope KnownSlope => new(SlopePerDb, SlopeVariance);

    public double SettingDb => Knob.SettingOf(Power);

    /// <summary>The change of ln BER for one dB of the knob.</summary>
    public double SlopePerDb => Slope * Power * NepersPerDb;

    /// <summary>The variance of <see cref="SettingDb"/>.</summary>
    public double SettingVariance => LogBerVariance / (SlopePerDb * SlopePerDb);

    /// <summary>
    /// When the threshold was where it was found to be. A share can be negative, which must not put this outside the search.
    /// </summary>
    public double TimeS =>
        Sources.Sum(source => Math.Abs(source.Share) * source.Count.TimeS) / Sources.Sum(source => Math.Abs(source.Share));

    /// <summary>Null if the readings show no rise of the BER with the knob's power.</summary>
    public static ThresholdFit? Of(Knob knob, IReadOnlyList<ErrorCount> readings, KnownSlope? knownSlope = null)
    {
        var curve = BerCurveFit.Of(knob, readings, knownSlope);
        var leftOut = 0;
        for (; leftOut < MostOutliers && curve?.WithoutOutlier() is { } better; leftOut++)
        {
            curve = better;
        }

        return curve is not null && Place(knob, curve.Narrowed(), knownSlope) is { } fit ? fit with { LeftOut = leftOut } : null;
    }

    /// <summary>
    /// The setting at which the BER should be so many decades above the reference; infinite where no setting is quiet enough.
    /// </summary>
    public double SettingAt(double decades) => Knob.SettingOf(Math.Max(0, Power + (decades * Math.Log(10) / Slope)));

    public double DecadesAt(double settingDb) => (Knob.PowerOf(settingDb) - Power) * Slope / Math.Log(10);

    /// <summary>
    /// Fits again, trusting each setting only as far as a real curve can be taken for a parabola so far from the threshold.
    /// </summary>
    static ThresholdFit? Place(Knob knob, BerCurveFit whole, KnownSlope? knownSlope)
    {
        // The doubt about the shape is weighed against the counts, and must not grow when their variances are scaled.
        var burstiness = Math.Max(Scatter.TypicalBurstiness, (whole.Scatter + Scatter.Typical(3)).Burstiness);
        var points = whole.Settings.ConvertAll(count =>
        {
            // Weights from the curve, and not from the counts, or a count that is high by chance would weigh more.
            var (power, expected) = (knob.PowerOf(count.SettingDb), whole.Expected(count));
            var (distance, nepers) = (power - whole.Curve.Root, whole.Curve.LogExcessAt(power));
            var cubicError = ShapeSpread * whole.Curve.BendFactor * Math.Min(1, Math.Pow(nepers / Math.Log(10), 2));
            var shapeError = nepers * (cubicError + Math.Pow(knob.Saturation() * distance, 2));
            var logExcess = nepers + ((count.Errors - expected) / expected);
            return new BerPoint(power, logExcess, 1 / ((1 / expected) + (shapeError * shapeError / burstiness)));
        });
        if (BerParabola.Fit(knob, points, burstiness, knownSlope) is not { Root: var root, Slope: var slope } curve)
        {
            return null;
        }

        var variance = curve.Covariance(root, root);
        var gap = Math.Max(0, Math.Max(points.Min(point => point.Power) - root, root - points.Max(point => point.Power)));
        if (!double.IsFinite(root + variance + whole.Scatter.ChiSquare) || variance <= 0)
        {
            return null;
        }

        var sources = whole.Settings.Zip(points, (count, point) => (count, point.Weight * curve.Covariance(root, point.Power))).ToList();
        return new(knob, root, slope, curve.SlopeVariance / (slope * slope), variance, gap * slope / Math.Log(10), whole.Scatter, sources)
        {
            AgreesWithBracket = whole.Settings.TrueForAll(count => IsOnItsSide(count, knob.PowerOf(count.SettingDb) - root, burstiness)),
        };
    }

    static bool IsOnItsSide(ErrorCount count, double powerAboveThreshold, double burstiness)
    {
        var excess = count.Errors - count.AtReference;
        return excess * powerAboveThreshold >= 0 || Math.Abs(excess) <= BracketSigmas * Math.Sqrt(burstiness * count.AtReference);
    }
}
