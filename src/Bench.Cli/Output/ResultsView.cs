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
            Write(terminal, [.. jobs], isWholeSession: jobs.Count() == results.Jobs.Count);
        }

        terminal.Line();
        WriteVerdict(terminal, session);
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

        // The error that said so may have left the screen by now.
        if (results.SafetyErrors.Count > 0)
        {
            terminal.Headline("The run could not confirm that it left the rack safe. Check that RF is off.");
        }
    }

    static void Write(Terminal terminal, List<JobResults> jobs, bool isWholeSession)
    {
        var rows = jobs.SelectMany(job => job.Points).Select(point => point.Row).ToList();
        var signals = rows.Select(SignalOf).Distinct().ToList();
        terminal.Line($"{jobs[0].Job.Procedure}{(signals is [var only] ? $" on {only}{InMicrovolts(rows[0])}" : "")}");
        terminal.Line($"Criterion: {jobs[0].Points[0].Criterion.Description}");
        if (jobs[0].Model.Name is { } model)
        {
            terminal.Line($"Model: {PlainText.Clean(model)}");
        }

        var showCn = rows.Exists(row => row.MaxCnDb is not null && (row.Procedure != "cn-ref" || row.CnDb != row.CnRefDb));

        // Among other points, a verdict needs the table's columns.
        if (jobs is [{ Job.Procedure: "end" or "cn-ref", Points: [var single] }] && (isWholeSession || single.Row.Verdict is null))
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

    static string InMicrovolts(ResultRow row) => row.LevelDbm is { } level
        ? Invariant($" ({VoltageLevel.ToDbuV(new(level)):0.#} dBµV across {VoltageLevel.UsualOhms} Ω)")
        : "";

    /// <summary>A single point gets all its limits. Several have theirs in the tables, and only the deciding one is repeated.</summary>
    static void WriteVerdict(Terminal terminal, SessionSummary session)
    {
        var rows = session.Results.Rows;
        var judged = rows.Where(row => row.Verdict is not null).ToList();
        if (judged.Count == 0)
        {
            return;
        }

        if (RunStatuses.VerdictOf(session.State, rows) is not { } verdict)
        {
            terminal.Headline("Verdict: none, as the session is unfinished");
            return;
        }

        var headline = $"Verdict: {verdict.Keyword().ToUpperInvariant()}";
        if (judged is [var only])
        {
            terminal.Headline($"{headline} ({string.Join($";\n{new string(' ', headline.Length + 2)}", LimitText.Requirements(only))})");
            return;
        }

        var counts = judged.CountBy(row => row.Verdict!.Value).OrderBy(count => count.Key)
            .Select(count => $"{Numbers.Format(count.Value)} {count.Key.Keyword()}");
        terminal.Headline($"{headline} (of {Show.Count(judged.Count, "point")} with a limit: {string.Join(", ", counts)})");
        var decidingPoint = LimitMargin.Deciding(judged)?.Point;
        var deciding = judged.Find(row => row.Point == decidingPoint) ?? judged.First(row => row.Verdict == verdict);
        terminal.Line($"  Worst    point {Numbers.Format(deciding.Point)}, {deciding.Echoes}");
        foreach (var requirement in LimitText.Requirements(deciding))
        {
            terminal.Line($"           {requirement}");
        }
    }
}
