namespace Bench.Procedures;

/// <summary>Finds the two corners of the tolerance curve: where it leaves 0 dB, and where an echo becomes all noise.</summary>
internal static class ToleranceAnalysis
{
    // Just inside any likely equaliser limit, an echo's ENF is still well below its power.
    const double AllNoise = 0.9;

    public static Conclusions Of(IReadOnlyList<MeasuredPoint> points)
    {
        var curve = points.Where(point => point.Row.Status.IsResult() && point.Row.DelayUs >= 0)
            .OrderBy(point => point.Row.DelayUs).ToList();
        var flat = curve.TakeWhile(point => point.Row.Status == PointStatus.Tolerates0Db).LastOrDefault()?.Row.DelayUs;
        var lastEqualised = curve.FindLastIndex(point => !(point.Row.Enf / point.Echoes.TotalPower >= AllNoise));
        Estimate? limit = lastEqualised >= 0 && curve.ElementAtOrDefault(lastEqualised + 1)?.Row.DelayUs is { } past
            && curve[lastEqualised].Row.DelayUs is { } before
            ? new((before + past) / 2, (past - before) / 2)
            : null;
        return new(points)
        {
            Findings = curve.Count > 0 ? [new ToleranceFinding(flat, limit)] : [],
            Warnings = points.Any(point => point.Row.EndU95Db is not null)
                ? ["Even at full attenuation the noise is within 20 dB of the threshold, so these levels are with that noise added."]
                : [],
        };
    }
}
