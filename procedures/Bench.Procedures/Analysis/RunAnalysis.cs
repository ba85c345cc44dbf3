using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>The one pure function from readings to results. A live run, a replay, a resumed run and hand readings all use it.</summary>
internal static class RunAnalysis
{
    public static RunResults Of(Plan plan, MethodSettings settings, RunRecord record, bool simulated)
    {
        List<JobResults> jobs = [];
        List<string> warnings = [.. Notices(record, NoticeKind.Warning)];
        foreach (var (job, model, points) in PointsOf(plan, settings, record, simulated))
        {
            var conclusions = BuiltInProcedures.Find(job.Procedure)?.Conclude(job, model, points) ?? new(points);
            var results = conclusions.Points.Select(point => point.Result with { Row = Verdicts.Judge(point.Result, job) });
            jobs.Add(new(job, model, [.. results], conclusions.Findings));
            warnings.AddRange(conclusions.Warnings);
        }

        var drift = record.SetUps.Select(setUp => DriftOf(setUp, record.ScatterOf(setUp.Rate)))
            .MaxBy(change => Math.Abs(change?.Value ?? 0));
        var rates = record.SetUps.Select(setUp => setUp.Rate).Where(rate => !rate.Criterion.CountsFailures).Distinct().ToList();
        var scatter = rates.Aggregate(default(Scatter), (sum, rate) => sum + record.ScatterOf(rate));
        warnings.AddRange(RackWarnings.Of(record, settings.Budget));
        warnings.AddRange(RunWarnings.Of(jobs, record, settings.Model, scatter, drift));
        return new(
            jobs,
            [.. warnings.Distinct()],
            [.. Notices(record, NoticeKind.Recovered)],
            [.. Notices(record, NoticeKind.Error).Distinct()],
            scatter.IsMeasured ? Math.Max(1, scatter.Burstiness / rates.Min(rate => rate.Weight)) : null,
            drift,
            record.TimeS)
        {
            SafetyErrors = [.. SafetyErrors(record)],
        };
    }

    /// <summary>A later set-up belongs to a resumed run, which made the rack safe again or says that it could not.</summary>
    static IEnumerable<string> SafetyErrors(RunRecord record) => record.NoticesSinceSetUp
        .Select(notice => notice.Text).Where(text => text.StartsWith(Runner.UnsafeRack, StringComparison.Ordinal)).Distinct();

    /// <summary>Each job's rows, before its procedure draws conclusions from them.</summary>
    public static IEnumerable<(Job Job, EchoModel Model, List<MeasuredPoint> Points)> PointsOf(
        Plan plan, MethodSettings settings, RunRecord record, bool simulated)
    {
        var analysis = new PointAnalysis(settings, record);
        var rows = 0;
        foreach (var searches in record.Points.OrderBy(point => point.Key).GroupBy(point => point.Key.Job, point => point.Value))
        {
            var job = plan.Jobs.ElementAtOrDefault(searches.Key) ?? throw new InputException(
                Invariant($"The readings belong to job {searches.Key + 1}, which the plan does not have."),
                "Use an undamaged copy of the journal.");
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
                Notes = plan.Notes,
            })).ToList();

            yield return (job, searches.First().SetUp.ModelFor(settings.Model), points);
        }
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
}
