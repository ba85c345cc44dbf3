using Bench.Reports;
using static System.FormattableString;

namespace Bench.Cli;

/// <summary>The results on the terminal: the answer first, and then its details.</summary>
internal static class ResultsView
{
    public static void Write(Terminal terminal, SessionSummary session)
    {
        var results = session.Results;
        if (results.Jobs.Count == 0)
        {
            terminal.Line("No point was measured.");
            return;
        }

        if (session.Simulated)
        {
            terminal.Headline("SIMULATED rack: these figures describe no real receiver.");
        }

        if (SoftwareRack.Remark(session) is { } remark)
        {
            terminal.Line(remark);
        }

        if (session.State != SessionState.Complete)
        {
            terminal.Headline($"{session.State.Keyword().ToUpperInvariant()} session: these are the points that were finished.");
        }

        if (session.Plan.Device is { } device)
        {
            terminal.Line($"Device: {PlainText.Clean(device)}");
        }

        // A sweep is many jobs of one point each, and reads best as one table.
        static object TableOf(JobResults job) => job.Job.Procedure is "end" or "cn-ref" ? job.Job.Procedure : job.Points[0].Row.Job;
        foreach (var jobs in results.Jobs.GroupBy(job => (TableOf(job), job.Points[0].Criterion)))
        {
            terminal.Line();
            Write(terminal, [.. jobs]);
        }

        terminal.Line();
        if (results.Verdict is { } verdict)
        {
            var unfinished = session.State != SessionState.Complete && verdict != Verdict.Fail;
            terminal.Headline(unfinished
                ? "Verdict: none, as the session is unfinished"
                : $"Verdict: {verdict.Keyword().ToUpperInvariant()}{Limits(results)}");
        }

        if (session.Plan.LimitsNote is { } limitsNote)
        {
            terminal.Line(PlainText.Clean(limitsNote));
        }

        if (Show.SkippedChecks(results.Rows) is { } skipped)
        {
            terminal.Line($"Not checked: {skipped}.");
        }

        string?[] footer =
        [
            "± is the 95 % uncertainty.",
            results.RackTimeS > 0 && session.Instruments.Count > 0 ? $"Rack time {Show.Duration(results.RackTimeS)}." : null,
            results.DriftDb is { } drift ? $"Drift {Show.Decibels(drift.Value, drift.U95)} dB, corrected." : null,
            results.RecoveredFaults.Count > 0 ? Invariant($"Recovered faults: {results.RecoveredFaults.Count}.") : null,
        ];
        terminal.Line(string.Join(' ', footer.OfType<string>()));
    }

    static void Write(Terminal terminal, List<JobResults> jobs)
    {
        var rows = jobs.SelectMany(job => job.Points).Select(point => point.Row).ToList();
        var signals = rows.Select(SignalOf).Distinct().ToList();
        terminal.Line($"{jobs[0].Job.Procedure}{(signals is [var only] ? $" on {only}" : "")}");
        terminal.Line($"Criterion: {jobs[0].Points[0].Criterion.Description}");
        var showCn = jobs[0].Job.Procedure != "cn-ref" && jobs.Any(job => job.Job.MaxCn is not null);
        if (jobs is [{ Job.Procedure: "end" or "cn-ref", Points: [var single] }])
        {
            PointView.Write(terminal, single, showCn);
            return;
        }

        if (jobs[0].Job.Procedure != "echo-noise" || jobs[0].Findings.Count == 0 || rows.Exists(row => row.Verdict is not null))
        {
            RowsView.Write(terminal, jobs[0].Job.Procedure, rows, signals.Count > 1 ? SignalOf : null, showCn);
        }

        FindingsView.Write(terminal, jobs[0]);
        BudgetView.WriteLeastCertain(terminal, jobs.SelectMany(job => job.Points));
    }

    static string SignalOf(ResultRow row) =>
        row.FrequencyMhz is null ? row.Mode : Invariant($"{row.Mode}, {row.FrequencyMhz:0.###} MHz, {row.LevelDbm:0.##} dBm");

    static string Limits(RunResults results)
    {
        var limits = results.Jobs.Select(job => job.Job).SelectMany(job => new[]
        {
            job.MaxEnd is { } end ? $"END_total at most {end}" : null,
            job.MaxCn is { } cn ? $"C/N at most {cn}" : null,
            job.Acquire ? "acquires at the threshold" : null,
        });
        return $" ({string.Join("; ", limits.OfType<string>().Distinct())})";
    }
}
