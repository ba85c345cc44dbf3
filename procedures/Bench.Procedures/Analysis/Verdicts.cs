namespace Bench.Procedures;

/// <summary>Compares a row with its job's limits. A limit is passed or failed only when the whole 95 % interval says so.</summary>
internal static class Verdicts
{
    /// <summary>The point's row with the limits that apply to it, its margins and its verdict.</summary>
    public static ResultRow Judge(PointResult point, Job job)
    {
        var row = point.Row;
        var isReference = point.Reference is null && point.Echoes == EchoProfile.None && row.EndU95Db is null;
        var maxEndDb = point.Knob == Knob.Attenuation && !isReference ? job.MaxEnd?.Value : null;
        var maxCnDb = point.Knob == Knob.Attenuation ? job.MaxCn?.Value : null;
        row = row with
        {
            MaxEndDb = maxEndDb,
            MaxCnDb = maxCnDb,
            EndMarginDb = maxEndDb - row.EndTotalDb,
            CnMarginDb = maxCnDb - row.CnDb,
        };
        var hasLimit = maxEndDb is not null || maxCnDb is not null || job.Acquire;
        return row with { Verdict = hasLimit ? Of(row) : null };
    }

    static Verdict? Of(ResultRow row)
    {
        if (row.Status != PointStatus.Ok)
        {
            return row.Status switch
            {
                PointStatus.NoReception => Verdict.Fail,
                PointStatus.Tolerates0Db or PointStatus.LosesLock => null,
                _ => Verdict.Inconclusive,
            };
        }

        Verdict?[] verdicts =
        [
            row.MaxEndDb is { } maxEnd ? Against(maxEnd, row.EndTotalDb, row.EndU95Db) : null,
            row.MaxCnDb is { } maxCn ? Against(maxCn, row.CnDb, row.CnU95Db) : null,
            row.Acquired switch { true => Verdict.Pass, false => Verdict.Fail, null => null },
        ];
        return verdicts.Max();
    }

    static Verdict Against(double limit, double? value, double? u95) =>
        (value, u95) is ({ } figure, { } halfWidth) ? new Estimate(figure, halfWidth).Against(limit) : Verdict.Inconclusive;
}
