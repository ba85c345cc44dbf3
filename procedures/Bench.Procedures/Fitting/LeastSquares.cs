using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Bench.Procedures;

/// <summary>A parameter that the fit may move, and what is known of it beforehand. That decides only what the points leave open.</summary>
/// <param name="Parameter">Which one.</param>
/// <param name="Expected">Its likely value.</param>
/// <param name="Sigma">The standard deviation about that.</param>
/// <param name="Least">Its lowest value.</param>
/// <param name="Most">Its highest value.</param>
internal sealed record FreeParameter(ModelParameter Parameter, double Expected, double Sigma, double Least, double Most)
{
    /// <summary>Whether the expected value is a measurement. A guess gives way to points that disagree with it.</summary>
    public bool IsMeasured { get; init; }

    public double Residual(double value)
    {
        var sigmas = (value - Expected) / Sigma;
        return IsMeasured ? sigmas : Math.Asinh(sigmas);
    }
}

/// <summary>The best values of some parameters.</summary>
/// <param name="Model">The model with those values.</param>
/// <param name="Free">The parameters that were moved.</param>
/// <param name="Covariance">The covariance of their errors, in the same order.</param>
/// <param name="Cost">The sum of the squared residuals, of the points and of the expected values.</param>
/// <param name="ChiSquare">The points' part of that.</param>
/// <param name="Freedom">How many points are left over to test the model.</param>
internal sealed record Solution(
    EchoModel Model, IReadOnlyList<FreeParameter> Free, Matrix<double> Covariance, double Cost, double ChiSquare, double Freedom)
{
    /// <summary>The chance that a receiver which follows the model would lie so far from it.</summary>
    public double Chance => 1 - ChiSquared.CDF(Math.Max(1, Freedom), ChiSquare);
}

/// <summary>
/// Levenberg-Marquardt with limits on the parameters. A best value often lies on a limit, such as a sync offset of zero,
/// where MathNet's minimiser loses the parameter's uncertainty.
/// </summary>
internal sealed class LeastSquares(ShareErrors errors, int figures, IReadOnlyList<FreeParameter> free)
{
    const int MostSteps = 60;
    const double LeastGain = 1e-4;
    const double FirstDamping = 1e-6;
    const double MostDamping = 1e4;

    // The step of a derivative, as a part of the parameter's range of likely values.
    const double Nudge = 1e-6;

    public Solution Solve(EchoModel start)
    {
        var (model, residuals) = (start, Residuals(start));
        var slopes = Slopes(model, residuals);
        var damping = FirstDamping;
        for (var steps = 0; steps < MostSteps && damping < MostDamping; steps++)
        {
            var next = Step(model, residuals, slopes, damping);
            var nextResiduals = Residuals(next);
            var gain = (residuals * residuals) - (nextResiduals * nextResiduals);
            if (Math.Abs(gain) < LeastGain)
            {
                break;
            }

            damping = gain > 0 ? damping / 10 : Math.Max(1e-3, damping * 10);
            if (gain > 0)
            {
                (model, residuals, slopes) = (next, nextResiduals, Slopes(next, nextResiduals));
            }
        }

        var covariance = slopes.TransposeThisAndMultiply(slopes).Inverse();
        var points = residuals.Count - free.Count;
        var fromPoints = free.Select((_, k) => 1 - (covariance[k, k] * Math.Pow(slopes[points + k, k], 2))).Sum();
        var chiSquare = residuals.Take(points).Sum(residual => residual * residual);
        return new(model, free, covariance, residuals * residuals, chiSquare, figures - fromPoints);
    }

    EchoModel Step(EchoModel model, Vector<double> residuals, Matrix<double> slopes, double damping)
    {
        var curvature = slopes.TransposeThisAndMultiply(slopes);
        var downhill = -slopes.TransposeThisAndMultiply(residuals);
        foreach (var (k, parameter) in free.Index())
        {
            // A parameter that presses against its limit stays there, and the others move without it.
            var value = model.ValueOf(parameter.Parameter);
            var isAtLimit = downhill[k] < 0 ? value <= parameter.Least : value >= parameter.Most;
            curvature[k, k] *= 1 + (isAtLimit ? 1e12 : damping);
        }

        var moves = curvature.Solve(downhill);
        foreach (var (k, (parameter, _, _, least, most)) in free.Index())
        {
            model = model.With(parameter, Math.Clamp(model.ValueOf(parameter) + moves[k], least, most));
        }

        return model;
    }

    Vector<double> Residuals(EchoModel model) => Vector<double>.Build.DenseOfEnumerable(
        errors.Residuals(model).Concat(free.Select(parameter => parameter.Residual(model.ValueOf(parameter.Parameter)))));

    Matrix<double> Slopes(EchoModel model, Vector<double> residuals) => Matrix<double>.Build.DenseOfColumnVectors(
        from parameter in free
        let nudge = Nudge * parameter.Sigma
        select (Residuals(model.With(parameter.Parameter, model.ValueOf(parameter.Parameter) + nudge)) - residuals) / nudge);
}
