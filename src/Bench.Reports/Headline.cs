namespace Bench.Reports;

/// <summary>Chooses the point that a report shows first.</summary>
internal static class Headline
{
    /// <summary>The worst END, or, if there is none, the worst C/N_REF.</summary>
    public static SourcePoint? Of(IReadOnlyList<SourcePoint> points) => Worst(Candidates(points));

    /// <summary>
    /// The points from which the headline is chosen. Figures of different criteria cannot be ranked,
    /// so these points share one criterion: that of the worst verdict, or else the first.
    /// </summary>
    public static IReadOnlyList<SourcePoint> Candidates(IReadOnlyList<SourcePoint> points)
    {
        var ofOneKind = new Func<SourcePoint, bool>[] { IsEnd, IsWholeProfile, IsCnRef }
            .Select(kind => points.Where(kind).ToList())
            .FirstOrDefault(found => found.Count > 0) ?? [];
        var criterion = ofOneKind.MaxBy(point => point.Row.Verdict ?? Verdict.Pass)?.Criterion;
        return ofOneKind.FindAll(point => point.Criterion == criterion);
    }

    /// <summary>The order is: a failed limit, no reception, an inconclusive verdict, the largest figure, no figure.</summary>
    public static SourcePoint? Worst(IEnumerable<SourcePoint> points) => points
        .OrderByDescending(point => point.Row.Verdict == Verdict.Fail)
        .ThenByDescending(point => point.Row.Status == PointStatus.NoReception)
        .ThenByDescending(point => point.Row is { Status: PointStatus.Ok, Verdict: Verdict.Inconclusive })
        .ThenByDescending(point => (IsCnRef(point) ? point.Row.CnRefDb : point.Row.EndTotalDb ?? point.Row.EndDirectDb) ?? double.MinValue)
        .FirstOrDefault();

    /// <summary>A single END measurement: from <c>end</c>, from hand readings or from a user's own procedure.</summary>
    public static bool IsEnd(SourcePoint point) => point.Result.Knob == Knob.Attenuation
        && point.Row.Procedure is not (ProcedureName.CnRef or ProcedureName.MultiEcho
            or ProcedureName.EchoNoise or ProcedureName.EchoPair or ProcedureName.Tolerance)
        && (point.Row.Procedure != ProcedureName.Characterise || point.Row.Verdict is not null);

    public static bool IsCnRef(SourcePoint point) => point.Row.Procedure == ProcedureName.CnRef;

    public static bool IsWholeProfile(SourcePoint point) => point.Row.Procedure == ProcedureName.MultiEcho
        && point.Echoes.Echoes.Count == (point.Job.Job.Echoes ?? BuiltInEchoes.Table2).Echoes.Count;
}

/// <summary>The procedures that have figures of their own.</summary>
internal static class ProcedureName
{
    public const string CnRef = "cn-ref";
    public const string End = "end";
    public const string EchoNoise = "echo-noise";
    public const string EchoPair = "echo-pair";
    public const string Tolerance = "tolerance";
    public const string MultiEcho = "multi-echo";
    public const string Characterise = "characterise";
}
