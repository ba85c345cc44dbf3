using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Bench.Procedures;

/// <summary>
/// Log BER against the power that a knob adds: a weighted least-squares parabola. Noise and echo powers add in the bucket,
/// so the curve has the same gentle bend for either knob and for any END.
/// </summary>
internal sealed class BerParabola
{
    // The bend, in decades per decade squared. A BER that is straight in dB has -0.115, and real ones fall away faster.
    // It enters as one more observation, so that two or three settings are enough and many overrule it.
    const double TypicalBend = -0.15;
    const double BendSpread = 0.15;

    readonly double origin;
    readonly double scale;
    readonly Vector<double> coefficients;
    readonly Matrix<double> covariance;

    BerParabola(double origin, double scale, IReadOnlyList<(double Power, Tally Tally)> points)
    {
        (this.origin, this.scale) = (origin, scale);
        var priorWeight = Scatter.TypicalBurstiness / Math.Pow(BendSpread / Math.Log(10), 2);
        var sums = new double[5];
        var moments = new double[3];
        foreach (var (power, tally) in points)
        {
            var (term, z, y) = (tally.Errors, Z(power), tally.LogExcess);
            for (var order = 0; order < sums.Length; order++, term *= z)
            {
                sums[order] += term;
                if (order < moments.Length)
                {
                    moments[order] += term * y;
                }
            }
        }

        sums[4] += priorWeight;
        moments[2] += priorWeight * TypicalBend / Math.Log(10);
        covariance = DenseMatrix.Create(3, 3, (row, column) => sums[row + column]).Inverse();
        coefficients = covariance * new DenseVector(moments);
        Parameters = 3 - (priorWeight * covariance[2, 2]);
    }

    /// <summary>How many degrees of freedom the fit took from the readings: between two and three.</summary>
    public double Parameters { get; }

    /// <summary>Fits two or more settings. Null if the BER does not rise with the power.</summary>
    public static BerParabola? Fit(IReadOnlyList<(double Power, Tally Tally)> points)
    {
        var errors = points.Sum(point => point.Tally.Errors);
        var mean = points.Sum(point => point.Tally.Errors * point.Power) / errors;
        var slope = points.Sum(point => point.Tally.Errors * (point.Power - mean) * point.Tally.LogExcess)
            / points.Sum(point => point.Tally.Errors * (point.Power - mean) * (point.Power - mean));
        return slope * mean > 1e-6 && double.IsFinite(slope) ? new(mean, slope, points) : null;
    }

    /// <summary>The natural logarithm of the BER over the reference BER.</summary>
    public double LogExcessAt(double power) => coefficients[0] + (Z(power) * (coefficients[1] + (Z(power) * coefficients[2])));

    public double SlopeAt(double power) => scale * (coefficients[1] + (2 * coefficients[2] * Z(power)));

    /// <summary>The slope's variance, if errors came singly.</summary>
    public double SlopeVarianceAt(double power) =>
        scale * scale * (covariance[1, 1] + (4 * Z(power) * (covariance[1, 2] + (Z(power) * covariance[2, 2]))));

    /// <summary>The power at which the rising branch meets the reference BER. It can be zero or less; NaN if there is none.</summary>
    public double Root() => origin
        - (2 * coefficients[0] / scale / (coefficients[1] + Math.Sqrt((coefficients[1] * coefficients[1]) - (4 * coefficients[0] * coefficients[2]))));

    double Z(double power) => (power - origin) * scale;
}
