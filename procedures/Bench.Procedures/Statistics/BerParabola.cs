using MathNet.Numerics.LinearAlgebra.Double;

namespace Bench.Procedures;

/// <summary>One setting's ln(BER / reference BER), with the inverse of the variance that it would have if errors came singly.</summary>
internal readonly record struct BerPoint(double Power, double LogExcess, double Weight);

/// <summary>A slope that an earlier search found for the same threshold.</summary>
/// <param name="PerDb">The change of the natural logarithm of the error ratio for one dB of the knob.</param>
/// <param name="Variance">Its variance, relative to its square, if errors came singly.</param>
internal readonly record struct KnownSlope(double PerDb, double Variance);

/// <summary>
/// Log BER against the power that a knob adds: a weighted least-squares parabola. Noise and echo powers add in the bucket,
/// so the curve has the same gentle bend for either knob and for any END. Variances are those of errors that come singly.
/// </summary>
internal sealed class BerParabola
{
    // The bend, in decades per decade squared. A BER that is straight in dB has -0.115, and real ones fall away faster.
    // It enters as one more observation, so that two or three settings are enough and many overrule it.
    const double TypicalBend = -0.15;
    const double BendSpread = 0.2;

    // A floor under the BER bends the curve the other way, and far more. Readings that show such a bend overrule the typical one.
    const double UnusualBendSpread = 1.5;
    const double UnusualBendSigmas = 2.5;

    readonly double origin;
    readonly double scale;
    readonly double[] coefficients;
    readonly double[,] covariance;

    BerParabola(double origin, double scale, IReadOnlyList<BerPoint> points, double priorWeight, (double Slope, double Weight) known)
    {
        this.origin = origin;
        this.scale = scale;
        var sums = new double[5];
        var moments = new double[3];
        foreach (var point in points)
        {
            var (term, z) = (point.Weight, Z(point.Power));
            for (var order = 0; order < sums.Length; order++, term *= z)
            {
                sums[order] += term;
                if (order < moments.Length)
                {
                    moments[order] += term * point.LogExcess;
                }
            }
        }

        sums[4] += priorWeight;
        moments[2] += priorWeight * TypicalBend / Math.Log(10);
        moments[1] += known.Weight * known.Slope / scale;
        var normal = DenseMatrix.Create(3, 3, (row, column) => sums[row + column]);
        normal[1, 1] += known.Weight;
        var inverse = normal.Inverse();
        covariance = inverse.ToArray();
        coefficients = (inverse * new DenseVector(moments)).ToArray();
        Parameters = 3 - (priorWeight * covariance[2, 2]) - (known.Weight * covariance[1, 1]);
        Root = origin - (2 * coefficients[0] / scale
            / (coefficients[1] + Math.Sqrt((coefficients[1] * coefficients[1]) - (4 * coefficients[0] * coefficients[2]))));
    }

    /// <summary>How many degrees of freedom the fit took from the readings: three at most.</summary>
    public double Parameters { get; }

    /// <summary>The power at which the rising branch meets the reference BER. It can be zero or less.</summary>
    public double Root { get; }

    /// <summary>The rise of ln BER with the power, at the root.</summary>
    public double Slope => scale * (coefficients[1] + (2 * coefficients[2] * Z(Root)));

    public double SlopeVariance =>
        scale * scale * (covariance[1, 1] + (4 * Z(Root) * (covariance[1, 2] + (Z(Root) * covariance[2, 2]))));

    /// <summary>How many times more than a typical curve this one bends; at least one.</summary>
    public double BendFactor => Math.Max(1, Math.Abs(coefficients[2] * Math.Log(10) / TypicalBend) / 2);

    /// <summary>Null unless the BER rises with the power through the reference. That takes two settings, or a known slope.</summary>
    public static BerParabola? Fit(Knob knob, IReadOnlyList<BerPoint> points, double burstiness, KnownSlope? knownSlope)
    {
        if (points.Count < (knownSlope is null ? 2 : 1))
        {
            return null;
        }

        var mean = points.Sum(point => point.Weight * point.Power) / points.Sum(point => point.Weight);
        var slope = knownSlope?.PerDb / (mean * ThresholdFit.NepersPerDb)
            ?? points.Sum(point => point.Weight * (point.Power - mean) * point.LogExcess)
            / points.Sum(point => point.Weight * (point.Power - mean) * (point.Power - mean));
        if (!(slope * mean > 1e-6) || !double.IsFinite(slope))
        {
            return null;
        }

        var known = (slope, 1 / knownSlope?.Variance ?? 0);
        double BendVariance(double spread) => Math.Pow(spread / Math.Log(10), 2) + Math.Pow(knob.Saturation() / slope, 2);
        var curve = new BerParabola(mean, slope, points, burstiness / BendVariance(BendSpread), known);
        if (points.Count > 2)
        {
            var free = new BerParabola(mean, slope, points, burstiness / BendVariance(UnusualBendSpread), known);
            var departure = free.coefficients[2] - (TypicalBend / Math.Log(10));
            var allowed = UnusualBendSigmas * Math.Sqrt((burstiness * free.covariance[2, 2]) + (BendVariance(BendSpread) / 2));
            curve = Math.Abs(departure) > allowed && free.Slope > 0 ? free : curve;
        }

        return curve.Slope > 0 ? curve : null;
    }

    /// <summary>The natural logarithm of the BER over the reference BER.</summary>
    public double LogExcessAt(double power) => coefficients[0] + (Z(power) * (coefficients[1] + (Z(power) * coefficients[2])));

    /// <summary>The covariance of the curve's heights at two powers.</summary>
    public double Covariance(double power, double otherPower)
    {
        var (z, other) = (Z(power), Z(otherPower));
        double Row(int row) => covariance[row, 0] + (other * (covariance[row, 1] + (other * covariance[row, 2])));
        return Row(0) + (z * (Row(1) + (z * Row(2))));
    }

    double Z(double power) => (power - origin) * scale;
}
