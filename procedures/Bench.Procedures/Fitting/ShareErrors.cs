using MathNet.Numerics.LinearAlgebra;

namespace Bench.Procedures;

/// <summary>The errors of all points together. What points share must not average away as they grow in number.</summary>
internal sealed class ShareErrors
{
    // No threshold is known better than this part of the bucket. It keeps the matrix regular where readings show no scatter.
    const double LeastSigma = 1e-4;
    const double BoundSigma = 0.02;

    // A point's reference is interpolated between two searches, so early and late points do not share all of its error.
    const double UnsharedPartOfReference = 0.5;

    // Where the model misses one echo, it misses another of nearly the same delay in nearly the same way.
    const double MostMisfitCorrelation = 0.8;
    const double MisfitDelayRatio = 0.3;

    readonly List<FitPoint> figures;
    readonly List<FitPoint> bounds;
    readonly Matrix<double> whitening;

    /// <param name="data">The points.</param>
    /// <param name="misfit">The standard deviation by which the model misses a share, as a part of that share.</param>
    public ShareErrors(FitData data, double misfit)
    {
        Misfit = misfit;
        figures = [.. data.Figures];
        bounds = data.Points.FindAll(point => point.Bound != ShareBound.None);
        var setUpSigma = ThresholdFit.NepersPerDb * data.CnRefSpreadDb;
        var covariance = Matrix<double>.Build.Dense(
            figures.Count, figures.Count, (i, j) => Covariance(figures[i], figures[j], i == j, setUpSigma));
        whitening = covariance.Cholesky().Factor.Inverse();
    }

    public double Misfit { get; }

    /// <summary>How far the points lie from a model, as independent errors with a standard deviation of 1.</summary>
    public IEnumerable<double> Residuals(EchoModel model)
    {
        var misses = Vector<double>.Build.Dense(figures.Count, i => figures[i].Share - model.ShareOf(figures[i].Echoes));
        return (whitening * misses).Concat(bounds.Select(point => Overstep(point, model) / double.Hypot(BoundSigma, Misfit)));
    }

    /// <summary>The log of the factor by which the model breaks a bound, or zero if it keeps it.</summary>
    public static double Overstep(FitPoint bound, EchoModel model)
    {
        var excess = Math.Log(Math.Max(LeastSigma, model.ShareOf(bound.Echoes)) / bound.Share);
        return Math.Max(0, bound.Bound == ShareBound.AtMost ? excess : -excess);
    }

    double Covariance(FitPoint a, FitPoint b, bool isSame, double setUpSigma)
    {
        const double U95Squared = Scatter.NormalFactor * Scatter.NormalFactor;
        var shares = a.Share * b.Share;
        var reference = a.ReferenceU95 * b.ReferenceU95 / U95Squared;
        var own = isSame ? (a.OwnU95 * a.OwnU95 / U95Squared) + (UnsharedPartOfReference * reference) + (LeastSigma * LeastSigma) : 0;
        var setUp = a.SetUp == b.SetUp ? reference + (setUpSigma * setUpSigma * shares) : 0;
        var echoLevel = a.Source.EchoLevelU95 * b.Source.EchoLevelU95 / U95Squared * shares;
        return own + setUp + echoLevel + (Misfit * Misfit * shares * (isSame ? 1 : MisfitCorrelation(a.Echoes, b.Echoes)));
    }

    static double MisfitCorrelation(EchoProfile a, EchoProfile b) =>
        (a.Echoes, b.Echoes) is ([var one], [var other]) && one.Delay.Microseconds / other.Delay.Microseconds is > 0 and var ratio
            ? MostMisfitCorrelation * Math.Exp(-Math.Abs(Math.Log(ratio)) / MisfitDelayRatio)
            : 0;
}
