namespace Bench.Procedures;

/// <summary>Whether errors rise or fall with time while the setting stays the same. Sums of several searches add.</summary>
/// <param name="Score">The sum of each reading's excess errors times its distance in time from the middle of the readings.</param>
/// <param name="Variance">The variance of that sum, if errors came singly.</param>
internal readonly record struct Trend(double Score, double Variance)
{
    // Settings this near the threshold are compared with each other through the fitted slope.
    const double NearDecades = 0.25;

    public static Trend operator +(Trend a, Trend b) => new(a.Score + b.Score, a.Variance + b.Variance);

    public static Trend Of(IEnumerable<ErrorCount> readings, ThresholdFit fit)
    {
        ErrorCount AtThreshold(ErrorCount count) => fit.DecadesAt(count.SettingDb) is > -NearDecades and < NearDecades and var decades
            ? count with { SettingDb = fit.SettingDb, AtReference = count.AtReference * Math.Pow(10, decades) }
            : count;

        var trend = default(Trend);
        foreach (var atSetting in readings.Select(AtThreshold).GroupBy(count => count.SettingDb))
        {
            var sum = atSetting.Aggregate((a, b) => a.Plus(b));
            foreach (var reading in atSetting)
            {
                var expected = sum.Errors * reading.AtReference / sum.AtReference;
                var offsetS = reading.TimeS - sum.TimeS;
                trend += new Trend((reading.Errors - expected) * offsetS, expected * offsetS * offsetS);
            }
        }

        return trend;
    }

    /// <summary>The trend in standard deviations. It is negative where the errors fall.</summary>
    public double Sigmas(double burstiness) => Variance > 1e-9 ? Score / Math.Sqrt(burstiness * Variance) : 0;
}
