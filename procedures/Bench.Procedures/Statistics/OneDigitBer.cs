namespace Bench.Procedures;

/// <summary>
/// Many receivers show a BER with one digit. "2E-4" then stands for 0.2 dB of settings or more, and it repeats with no scatter.
/// </summary>
internal static class OneDigitBer
{
    public static bool Describes(IEnumerable<Reading> readings) => readings.Where(reading => reading.Ratio > 0).All(reading =>
        reading is { Errors: null, Ber: { } ber } && Math.Abs(Mantissa(ber) - Math.Round(Mantissa(ber))) < 1e-6);

    /// <summary>
    /// Adds the rounding of each setting's figure, which no number of repeats removes. The variance is scaled by the typical scatter
    /// from then on, since a display that repeats itself says nothing of the true one.
    /// </summary>
    public static ThresholdFit WithRounding(ThresholdFit fit, double referenceBer)
    {
        var rounding = fit.Sources.Where(source => source.Count.Errors > 0).Sum(source =>
            Math.Pow(source.Share / Mantissa(referenceBer * source.Count.Errors / source.Count.AtReference), 2) / 12);
        var counting = Math.Max(Scatter.TypicalBurstiness, fit.Scatter.Burstiness) * fit.LogBerVariance;
        return fit with
        {
            LogBerVariance = (counting + rounding) / Scatter.TypicalBurstiness,
            Scatter = Scatter.Typical(fit.Scatter.Freedom),
        };
    }

    static double Mantissa(double ber) => ber / Math.Pow(10, Math.Floor(Math.Log10(ber) + 1e-9));
}
