namespace Bench.Procedures;

/// <summary>Holds a row against its job's limits. A limit is passed or failed only when the whole 95 % interval says so.</summary>
internal static class Verdicts
{
    public static Verdict? Of(PointResult point, Job job, (Db Cn, CnRefSource Source)? measured, BudgetSettings budget)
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
                PointStatus.Tolerates0Db => null,
                _ => Verdict.Inconclusive,
            };
        }

        // A given C/N_REF must not overrule the measured one here, and one that was only assumed can pass or fail nothing.
        var cnRef = measured?.Cn.Value ?? (row.CnRefSource == CnRefSource.Given && !isReference ? row.CnRefDb : null);
        var meter = measured?.Source == CnRefSource.Meter ? budget.MeterDb : 0;
        Verdict?[] verdicts =
        [
            hasEndLimit ? Against(job.MaxEnd, row.EndTotalDb, row.EndU95Db) : null,
            hasCnLimit && isReference ? Against(job.MaxCn, cnRef, row.CnRefU95Db) : null,
            hasCnLimit && !isReference ? Against(job.MaxCn, cnRef + row.EndTotalDb, Uncertainty.Combine(row.EndU95Db ?? 0, meter)) : null,
            row.Acquired switch { true => Verdict.Pass, false => Verdict.Fail, null => null },
        ];
        return verdicts.Max();
    }

    static Verdict Against(Db? limit, double? value, double? u95) =>
        value + u95 <= limit?.Value ? Verdict.Pass : value - u95 > limit?.Value ? Verdict.Fail : Verdict.Inconclusive;
}
