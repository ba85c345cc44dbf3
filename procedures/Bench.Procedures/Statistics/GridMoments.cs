namespace Bench.Procedures;

/// <summary>The summary of a distribution of the threshold and the slope.</summary>
/// <param name="ThresholdDb">The mean threshold.</param>
/// <param name="HalfWidthDb">The half-width of the interval about that mean which includes 95 % of the distribution.</param>
/// <param name="ThresholdVariance">The threshold's variance.</param>
/// <param name="LogSlope">The mean of the slope's natural logarithm.</param>
/// <param name="LogSlopeVariance">Its variance.</param>
/// <param name="Covariance">The covariance of the two.</param>
/// <param name="AtEdge">The probability of the grid's outermost thresholds.</param>
internal sealed record GridMoments(
    double ThresholdDb,
    double HalfWidthDb,
    double ThresholdVariance,
    double LogSlope,
    double LogSlopeVariance,
    double Covariance,
    double AtEdge)
{
    /// <param name="cells">The grid, one threshold after another at equal spacing.</param>
    /// <param name="slopes">How many cells each threshold has.</param>
    public static GridMoments Of(List<(double ThresholdDb, double LogSlope, double LogDensity)> cells, int slopes)
    {
        var peak = cells.Max(cell => cell.LogDensity);
        var chances = cells.ConvertAll(cell => Math.Exp(cell.LogDensity - peak));
        var total = chances.Sum();
        double Mean(Func<double, double, double> of)
        {
            var sum = 0.0;
            for (var i = 0; i < cells.Count; i++)
            {
                sum += chances[i] * of(cells[i].ThresholdDb, cells[i].LogSlope);
            }

            return sum / total;
        }

        var meanDb = Mean((db, _) => db);
        var meanSlope = Mean((_, slope) => slope);
        var marginal = chances.Chunk(slopes)
            .Select((row, i) => (DistanceDb: Math.Abs(cells[i * slopes].ThresholdDb - meanDb), Chance: row.Sum() / total)).ToList();
        var spacingDb = cells[slopes].ThresholdDb - cells[0].ThresholdDb;
        return new(
            meanDb,
            HalfWidth(marginal, spacingDb),
            Mean((db, _) => (db - meanDb) * (db - meanDb)),
            meanSlope,
            Mean((_, slope) => (slope - meanSlope) * (slope - meanSlope)),
            Mean((db, slope) => (db - meanDb) * (slope - meanSlope)),
            Math.Max(marginal[0].Chance, marginal[^1].Chance));
    }

    static double HalfWidth(List<(double DistanceDb, double Chance)> marginal, double spacingDb)
    {
        var included = 0.0;
        return marginal.OrderBy(row => row.DistanceDb).First(row => (included += row.Chance) >= 0.95).DistanceDb + (spacingDb / 4);
    }
}
