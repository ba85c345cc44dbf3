namespace Bench.Procedures;

/// <summary>Compares a row with its job's limits. A limit is passed or failed only when the whole 95 % interval says so.</summary>
internal static class Verdicts
{
    public static Verdict? Of(PointResult point, Job job)
    {
        var row = point.Row;
        var isReference = point.Reference is null && point.Echoes == EchoProfile.None && row.EndU95Db is null;
        var hasEndLimit = job.MaxEnd is not null && point.Knob == Knob.Attenuation && !isReference;
        var hasCnLimit = job.MaxCn is not null && point.Knob == Knob.Attenuation;
        if (!hasEndLimit && !hasCnLimit && !job.Acquire)
        {
            return null;
        }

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
            hasEndLimit ? Against(job.MaxEnd, row.EndTotalDb, row.EndU95Db) : null,
            hasCnLimit ? Against(job.MaxCn, row.CnDb, row.CnU95Db) : null,
            row.Acquired switch { true => Verdict.Pass, false => Verdict.Fail, null => null },
        ];
        return verdicts.Max();
    }

    static Verdict Against(Db? limit, double? value, double? u95) =>
        value + u95 <= limit?.Value ? Verdict.Pass : value - u95 > limit?.Value ? Verdict.Fail : Verdict.Inconclusive;
}
