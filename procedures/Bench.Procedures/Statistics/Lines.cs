using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Bench.Procedures;

/// <summary>Fits a straight line to points that carry their own errors.</summary>
internal static class Lines
{
    const double BentBelowProbability = 0.003;

    /// <summary>
    /// Ordinary least squares: the points' errors are alike, and as weights they would add only their own noise.
    /// The line's errors are the points', scaled up if the points scatter more than those allow.
    /// </summary>
    /// <param name="points">At least two, with different x.</param>
    /// <param name="errorOf">A point's 95 % error in y, given the line's slope, which turns an error in x into one in y.</param>
    public static LineFit? Through(IReadOnlyList<(double X, double Y)> points, Func<int, double, double> errorOf)
    {
        var mean = points.Count < 2 ? 0 : points.Average(point => point.X);
        var spread = points.Sum(point => (point.X - mean) * (point.X - mean));
        if (points.Count < 2 || spread <= 0)
        {
            return null;
        }

        var (intercept, slope) = Fit.Line([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
        var errors = points.Select((_, i) => errorOf(i, slope)).ToList();
        var freedom = points.Count - 2;
        var sigma = Math.Sqrt(errors.Average(error => error * error)) / Scatter.Factor95(0);
        var chiSquare = points.Sum(point => Math.Pow((point.Y - intercept - (slope * point.X)) / sigma, 2));
        var widening = freedom == 0 ? 1 : Math.Sqrt(Math.Max(1, chiSquare / freedom));
        double Carried(Func<double, double> influence) =>
            widening * Uncertainty.Combine(points.Select((point, i) => influence(point.X - mean) * errors[i]));

        return new(
            new(slope, Carried(x => x / spread)),
            new(intercept, Carried(x => (1.0 / points.Count) - (mean * x / spread))),
            freedom == 0 || 1 - ChiSquared.CDF(freedom, chiSquare) > BentBelowProbability);
    }
}
