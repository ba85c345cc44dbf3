namespace Bench.Core;

/// <summary>A fitted model's END for some echoes. A share is ENF/A0, and an END is null where the echoes alone end reception.</summary>
/// <param name="Echoes">The echoes.</param>
/// <param name="Share">The part of the noise bucket that they fill.</param>
/// <param name="LeastShare">The lower end of its 95 % interval.</param>
/// <param name="MostShare">The upper end.</param>
public sealed record EndPrediction(EchoProfile Echoes, double Share, double LeastShare, double MostShare)
{
    /// <summary>END referred to the power of all paths.</summary>
    public Db? EndTotal => EndTotalAt(Share);

    /// <summary>The lower end of the interval of END_total.</summary>
    public Db? LeastEndTotal => EndTotalAt(LeastShare);

    /// <summary>The upper end of the interval of END_total.</summary>
    public Db? MostEndTotal => EndTotalAt(MostShare);

    /// <summary>The uncertainty of either END: the longer side of the interval. It is null if reception may fail.</summary>
    public double? U95Db => (MostEndTotal - EndTotal, EndTotal - LeastEndTotal) is ({ } above, { } below)
        ? Math.Max(above.Value, below.Value)
        : null;

    Db? EndTotalAt(double share) => share < 1 ? Db.FromRatio((1 + Echoes.TotalPower) / (1 - share)) : null;
}
