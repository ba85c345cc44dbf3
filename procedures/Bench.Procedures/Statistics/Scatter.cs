using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace Bench.Procedures;

/// <summary>How far error counts lie from their fitted curves. Errors come in bursts, so this is measured, not taken as Poisson.</summary>
internal readonly record struct Scatter(double ChiSquare, double Freedom)
{
    /// <summary>Typical of a Viterbi decoder. It stands in only until readings show their own scatter.</summary>
    public const double TypicalBurstiness = 10;

    /// <summary>From a standard deviation that is known well to a 95 % interval.</summary>
    public const double NormalFactor = 1.959964;

    const double TypicalFreedom = 3;
    const int AsGoodAsNormal = 1000;
    static readonly ConcurrentDictionary<int, double> Factors = new();

    /// <summary>For a fit whose variances need no scaling by the readings' scatter.</summary>
    public static Scatter Known => Typical(2 * AsGoodAsNormal);

    public bool IsMeasured => Freedom >= 1;

    /// <summary>
    /// The variance of a count over its mean. No process of errors is smoother than Poisson's. A few readings can lie on their curve
    /// by luck, so a figure below the typical one is drawn towards that, by the weight of three readings.
    /// </summary>
    public double Burstiness => IsMeasured
        ? Math.Max(1, Math.Max(Ratio, (this + Typical(TypicalFreedom)).Ratio))
        : TypicalBurstiness;

    double Ratio => ChiSquare / Freedom;

    /// <summary>A typical receiver's scatter, with the weight of so many readings.</summary>
    public static Scatter Typical(double freedom) => new(TypicalBurstiness * freedom, freedom);

    public static Scatter operator +(Scatter a, Scatter b) => new(a.ChiSquare + b.ChiSquare, a.Freedom + b.Freedom);

    /// <summary>Student's factor from a standard deviation to a 95 % interval.</summary>
    public static double Factor95(double freedom) => freedom is < 1 or > AsGoodAsNormal
        ? NormalFactor
        : Factors.GetOrAdd((int)Math.Round(freedom), whole => StudentT.InvCDF(0, 1, whole, 0.975));

    /// <summary>The standard deviation of a figure that would have this variance if errors came singly.</summary>
    public double Sigma(double poissonVariance) => Math.Sqrt(Burstiness * poissonVariance);

    /// <summary>The same as a 95 % interval, widened for how roughly the scatter itself is known.</summary>
    public double U95(double poissonVariance) => Factor95(Freedom) * Sigma(poissonVariance);
}
