namespace Bench.Procedures;

/// <summary>Whether errors rise or fall with time while the setting stays the same. Sums of several searches add.</summary>
/// <param name="Score">The sum of each reading's excess errors times its distance in time from its setting's middle.</param>
/// <param name="Variance">The variance of that sum, if errors came singly.</param>
internal readonly record struct Trend(double Score, double Variance)
{
    public static Trend operator +(Trend a, Trend b) => new(a.Score + b.Score, a.Variance + b.Variance);

    public static Trend Of(IEnumerable<ErrorCount> readings)
    {
        var trend = default(Trend);
        foreach (var atSetting in readings.GroupBy(count => count.SettingDb))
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

    /// <summary>The size of the trend in standard deviations.</summary>
    public double Sigmas(Scatter scatter) => Variance > 1e-9 ? Math.Abs(Score) / scatter.Sigma(Variance) : 0;
}
