namespace Bench.Core;

/// <summary>The echo model fitted to a receiver's points: from <c>bench fit</c>, and as the finding of <c>characterise</c>.</summary>
/// <param name="Receiver">The model, which is all that a prediction needs.</param>
/// <param name="Residuals">The points that it was fitted to.</param>
/// <param name="Warnings">What the points do not fix and what to measure for it, and where the model misses them.</param>
public sealed record ModelFit(FittedModel Receiver, IReadOnlyList<FitResidual> Residuals, IReadOnlyList<string> Warnings) : Finding;

/// <summary>One measured point beside the fitted model.</summary>
/// <param name="Session">The session's name, where the fit is of stored sessions.</param>
/// <param name="Point">The point's number in its session.</param>
/// <param name="Echoes">The echoes at the threshold.</param>
/// <param name="Enf">The measured ENF, at the fitted C/N_REF.</param>
/// <param name="FittedEnf">The model's ENF.</param>
public sealed record FitResidual(string? Session, int Point, EchoProfile Echoes, Estimate Enf, double FittedEnf)
{
    /// <summary>The measured END_direct, unless the noise was off.</summary>
    public Estimate? EndDirectDb { get; init; }

    /// <summary>The measured ENF over the fitted one, in dB, where both are above zero.</summary>
    public double? ResidualDb => Enf.Value > 0 && FittedEnf > 0 ? Db.FromRatio(Enf.Value / FittedEnf).Value : null;
}
