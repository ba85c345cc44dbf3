using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>The one pure function from readings to results. A live run, a replay, a resumed run and hand readings all use it.</summary>
internal static class RunAnalysis
{
    const double NotableDriftDb = 0.2;

    public static RunResults Of(Plan plan, MethodSettings settings, RunRecord record, bool simulated)
    {
        List<JobResults> jobs = [];
        List<string> warnings = [.. Notices(record, NoticeKind.Warning)];
        var rows = 0;
        foreach (var searches in record.Points.OrderBy(point => point.Key).GroupBy(point => point.Key.Job, point => point.Value))
        {
            var job = plan.Jobs.ElementAtOrDefault(searches.Key) ?? throw new InputException(
                Invariant($"The readings belong to job {searches.Key + 1}, which the plan does not have."),
                "Use an undamaged copy of the journal.");
            var analysis = new PointAnalysis(settings, record.ScatterIn(job.Signal.Mode));
            var points = searches.Select(search => analysis.Of(search, new()
            {
                Point = ++rows,
                Procedure = job.Procedure,
                Status = PointStatus.Failed,
                Echoes = search.Echoes.Name,
                Simulated = simulated,
                Job = searches.Key + 1,
                Mode = job.Signal.Mode.ToString(),
                FrequencyMhz = job.Signal.FrequencyMHz,
                LevelDbm = job.Signal.Level.Value,
                Device = plan.Device,
            })).ToList();

            var model = analysis.ModelOf(searches.First().SetUp);
            var conclusions = BuiltInProcedures.Find(job.Procedure)?.Conclude(job, model, points) ?? new(points);
            var results = conclusions.Points.Select(point => point.Result with
            {
                Row = point.Row with { Verdict = Verdicts.Of(point.Result, job, settings.Budget) },
            });
            jobs.Add(new(job, model, [.. results], conclusions.Findings));
            warnings.AddRange(conclusions.Warnings);
        }

        var drift = record.SetUps.Select(setUp => DriftOf(setUp, record.ScatterIn(setUp.Signal.Mode)))
            .MaxBy(change => Math.Abs(change?.Value ?? 0));
        var scatter = plan.Jobs.Select(job => job.Signal.Mode)
            .Distinct().Aggregate(default(Scatter), (sum, mode) => sum + record.ScatterIn(mode));
        warnings.AddRange(RunWarnings(jobs, scatter, drift));
        return new(
            jobs,
            [.. warnings.Distinct()],
            [.. Notices(record, NoticeKind.Recovered)],
            [.. Notices(record, NoticeKind.Error).Distinct()],
            scatter.IsMeasured ? scatter.Burstiness : null,
            drift,
            record.TimeS);
    }

    static IEnumerable<string> Notices(RunRecord record, NoticeKind kind) =>
        record.Notices.Where(notice => notice.Kind == kind).Select(notice => notice.Text);

    static Estimate? DriftOf(SetUpRecord setUp, Scatter scatter) => setUp.References is [{ Fit: { } start } first, _, ..]
        ? setUp.References.Skip(1)
            .Select(later => new Estimate(
                later.TrueAttenuationDb - first.TrueAttenuationDb ?? 0,
                scatter.U95(start.SettingVariance + later.Fit?.SettingVariance ?? 0)))
            .MaxBy(change => Math.Abs(change.Value))
        : null;

    static IEnumerable<string> RunWarnings(List<JobResults> jobs, Scatter scatter, Estimate? drift)
    {
        var rows = jobs.SelectMany(job => job.Points).Select(point => point.Row).ToList();
        foreach (var assumed in rows.Where(row => row.CnRefSource == CnRefSource.Assumed).DistinctBy(row => row.CnRefDb))
        {
            yield return Invariant($"C/N_REF was not measured, and is assumed to be {assumed.CnRefDb:0.0} dB. ")
                + "END does not depend on it, but ENF and the predictions do. Give it with --cn-ref.";
        }

        if (rows.Exists(row => row is { Status: PointStatus.Ok, CnRefDb: null }))
        {
            yield return "C/N_REF cannot be measured with neither a power meter nor a generator's own C/N. Only the attenuation is given.";
        }

        if (!scatter.IsMeasured && rows.Exists(row => row.Status == PointStatus.Ok))
        {
            yield return "There are too few readings to show their scatter, so the uncertainty assumes that of a typical receiver.";
        }

        if (drift is { } change && Math.Abs(change.Value) > Math.Max(NotableDriftDb, change.U95))
        {
            yield return Invariant($"The no-echo threshold drifted by {change.Value:+0.00;-0.00} dB. The results are corrected for it. ")
                + "Let the rack warm up, or shorten Search:ReferenceInterval.";
        }

        // Of a series at one delay, the strongest echo tests the model most.
        var predicted = jobs.SelectMany(job => job.Points
            .Where(point => point.Knob == Knob.Attenuation || point.Row.PredictedEndTotalDb is not null)
            .GroupBy(point => point.Knob == Knob.Attenuation ? point.Row.Point : (object?)point.Row.DelayUs)
            .Select(series => (series.MaxBy(point => point.Echoes.TotalPower)?.Echoes, job.Model.Mode)));
        foreach (var warning in predicted.Distinct().SelectMany(use => ModelWarnings.For(use.Echoes ?? EchoProfile.None, use.Mode)))
        {
            yield return warning;
        }
    }
}
