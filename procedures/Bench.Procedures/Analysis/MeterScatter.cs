namespace Bench.Procedures;

/// <summary>A measured power.</summary>
/// <param name="Value">In watts, with its sign.</param>
/// <param name="Sigma">Its standard error.</param>
internal readonly record struct Watts(double Value, double Sigma)
{
    public double SigmaDb => Sigma / Math.Abs(Value) / ThresholdFit.NepersPerDb;

    public static Watts operator -(Watts a, Watts b) => new(a.Value - b.Value, Uncertainty.Combine(a.Sigma, b.Sigma));
}

/// <summary>
/// How much the power meter's single readings scatter, pooled over a run. A sensor adds noise of its own, and a signal fluctuates
/// in proportion to its power. So weaker readings show the first part, and stronger ones the second.
/// </summary>
internal sealed class MeterScatter
{
    const double SimilarWithin = 3;

    readonly List<(double Watts, double Sigma, int Freedom)> samples = [];

    /// <summary>How many readings the run has. Figures that were worked out from fewer are out of date.</summary>
    public int Readings { get; private set; }

    public bool IsKnown => samples.Count > 0;

    public void Add(PowerReading reading)
    {
        Readings++;
        if (reading is { ScatterWatts: { } sigma, Count: > 1 and var count })
        {
            samples.Add((Math.Abs(reading.InWatts()), sigma, count - 1));
        }
    }

    /// <summary>The standard deviation of one reading of this power.</summary>
    public double At(double watts)
    {
        if (!IsKnown)
        {
            return 0;
        }

        var power = Math.Abs(watts);
        var mostWatts = Math.Max(SimilarWithin * power, samples.Min(sample => sample.Watts));
        var added = samples.Where(sample => sample.Watts <= mostWatts).Select(sample => (sample.Sigma, sample.Freedom));
        var proportional = samples.Where(sample => sample.Watts > power / SimilarWithin)
            .Select(sample => (sample.Sigma * power / sample.Watts, sample.Freedom));
        return Math.Max(Pooled(added), Pooled(proportional));
    }

    /// <summary>A reading's mean, with the standard error of that mean.</summary>
    public Watts Of(PowerReading reading) => new(reading.InWatts(), At(reading.InWatts()) / Math.Sqrt(reading.Count ?? 1));

    static double Pooled(IEnumerable<(double Sigma, int Freedom)> pool)
    {
        var squares = 0.0;
        var freedom = 0;
        foreach (var sample in pool)
        {
            squares += sample.Sigma * sample.Sigma * sample.Freedom;
            freedom += sample.Freedom;
        }

        return freedom == 0 ? 0 : Math.Sqrt(squares / freedom);
    }
}

internal static class PowerReadings
{
    public static double InWatts(this PowerReading reading) => reading.Watts ?? (new Dbm(reading.PowerDbm).ToMilliwatts() / 1e3);
}
