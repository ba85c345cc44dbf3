namespace Bench.Reports;

/// <summary>The rows of the results, in a table for each procedure and criterion.</summary>
internal static class ResultTables
{
    public const string Heading = "Results";

    const int MostRows = 500;
    const int MostSessions = 10;
    const int MostUnfolded = 30;
    const string Milli = "× 10⁻³";
    const Layout Working = Layout.Extra | Layout.ScreenOnly;

    public static Html Of(Source source) => source.Points.Count == 0
        ? Html.Of($"<p>No point is finished.</p>")
        : Html.Join(
        [
            .. source.Points.GroupBy(point => (point.Row.Procedure, point.Criterion, point.Result.Knob))
                .Select(points => Of(points.Key.Procedure, [.. points])),
            Html.Of($"<p class=\"aside narrow\">A wider screen shows more columns, and results.csv has them all.</p>"),
        ]);

    /// <summary>A comparison prints only pooled results. On screen, the rows of a few sessions can be unfolded too.</summary>
    public static Html Of(IReadOnlyList<Source> sources) => Html.Join(
    [
        Html.Of($"<p>Each session's own report has every result, and says why any point has no figure.</p>"),
        .. sources.Where(_ => sources.Count <= MostSessions).Select(source =>
            Html.Of($"<details class=\"screen\"><summary>The results of {source.Legend()}</summary>{Of(source)}</details>")),
    ]);

    static Html Of(string procedure, List<SourcePoint> points)
    {
        // If the table must be shortened, rows that failed or have no figure are kept first.
        var rows = points.OrderBy(point => point != point.Source.Headline)
            .ThenBy(point => point.Row is { Status: PointStatus.Ok, Verdict: null or Verdict.Pass })
            .Take(MostRows).Select(point => point.Row).OrderBy(row => row.Point).ToList();
        var profiles = points.DistinctBy(point => point.Row.Echoes).ToDictionary(point => point.Row.Echoes, point => point.Echoes);
        var modes = points.DistinctBy(point => point.Row.Mode).ToDictionary(point => point.Row.Mode, point => point.Job.Job.Signal.Mode);
        var table = new Table<ResultRow>(rows) { Note = Note }
            .Column("Point", null, row => Numbers.Format(row.Point))
            .Varying("Mode", null, row => Show.Mode(modes[row.Mode]), Layout.Words)
            .Varying("Frequency", "MHz", row => Show.Number(row.FrequencyMhz, "0.###"))
            .Varying("Level", "dBm", row => Show.Number(row.LevelDbm, "0.##"));
        var hasLimits = rows.Exists(row => Limit.Of(row).Count > 0);
        table = points[0] switch
        {
            var first when Headline.IsCnRef(first) => CnRef(table),
            { Result.Knob: Knob.EchoLevel } => Levels(table),
            _ => Ends(table.Column("Echoes", null, row => Show.Echoes(profiles[row.Echoes]), Layout.Words), procedure, hasLimits),
        };
        table.Column("Limit", "END, dB", row => Show.Decibels(row.MaxEndDb), Layout.Extra)
            .Column("Margin", "END, dB", row => Show.Signed(row.EndMarginDb), Layout.Extra)
            .Column("Limit", "C/N, dB", row => Show.Decibels(row.MaxCnDb), Layout.Extra)
            .Column("Margin", "C/N, dB", row => Show.Signed(row.CnMarginDb), Layout.Extra)
            .Column(rows.Exists(row => row.Verdict is not null) ? "Verdict" : "Status", null, Status, Layout.Words);
        var cut = points.Count == rows.Count ? Html.Empty : Html.Of(
            $"<p class=\"aside\">{rows.Count} of the {points.Count} rows are shown, any that failed first. results.csv has them all.</p>");

        // A long table is folded, unless a row failed or has no figure. A page that reloads would fold it again each time.
        var isFolded = rows.Count > MostUnfolded && points[0].Source.Session.State != SessionState.Running
            && points.TrueForAll(point => point is { IsUnmeasured: false, Row.Verdict: null or Verdict.Pass });
        var heading = points[0].Source.HasSeveralSignals && points.DistinctBy(point => point.Job.Job.Signal).ToList() is [var only]
            ? $"{Show.Procedure(procedure)}: {only.SignalText}"
            : Show.Procedure(procedure);
        return Html.Join(Html.Of($"<h4>{heading}, by {points[0].Criterion.Description}</h4>{cut}"), isFolded
            ? Html.Of($"<details><summary>{Show.Count(rows.Count, "row")}</summary>{table.ToHtml()}</details>")
            : table.ToHtml());
    }

    static Table<ResultRow> CnRef(Table<ResultRow> table) => table
        .Column("C/N_REF", null, row => Show.CnRef(row), Layout.Words)
        .Column("Attenuator", "dB", row => Show.Decibels(row.A0AttenuationDb), Working);

    static Table<ResultRow> Ends(Table<ResultRow> table, string procedure, bool hasLimits)
    {
        var enfLayout = procedure == ProcedureName.MultiEcho ? Layout.Extra : Working;
        table.Column("END_total", "dB", row => Show.Decibels(row.EndTotalDb, row.EndU95Db))
            .Column("END_total", "model, dB", row => Show.Decibels(row.PredictedEndTotalDb), Layout.Extra)
            .Column("END_direct", "dB", row => Show.Decibels(row.EndDirectDb, row.EndTotalDb is null ? row.EndU95Db : null), Layout.Extra)
            .Column("ENF", Milli, row => Show.Thousandths(row.Enf, row.EnfU95), enfLayout);

        // There is room for these or for the limits.
        if (!hasLimits)
        {
            table.Column("Attenuator", "no echo, dB", row => Show.Decibels(row.A0AttenuationDb), Working)
                .Column("Attenuator", "echoes, dB", row => Show.Decibels(row.A1AttenuationDb), Working)
                .Varying("Direct path", "change, dB", row => Show.Decibels(row.DirectGainDb), Working)
                .Varying("C/N_REF", "dB", row => Show.Decibels(row.CnRefDb), Working);
        }

        return table.Column("C/N", "echoes, dB", row => Show.Decibels(row.CnDb, row.CnU95Db), Layout.Extra);
    }

    static Table<ResultRow> Levels(Table<ResultRow> table) => table
        .Column("Delay", "µs", row => Show.Number(row.DelayUs, "0.###"))
        .Column("Echo level", "dB", row => Show.Decibels(row.EchoLevelDb, row.EchoLevelU95Db))
        .Column("Echo level", "model, dB", row => Show.Decibels(row.PredictedEchoLevelDb), Layout.Extra)
        .Column("Other echo", "dB", row => Show.Decibels(row.OtherEchoLevelDb))
        .Column("END_direct", "dB", row => Show.Decibels(row.EndDirectDb, row.EndU95Db))
        .Column("ENF", Milli, row => Show.Thousandths(row.Enf, row.EnfU95), Layout.Extra)
        .Column("M", Milli, row => Show.Thousandths(row.M), Layout.Extra)
        .Column("R", Milli, row => Show.Thousandths(row.R), Layout.Extra);

    static Html Status(ResultRow row) => Html.Join(
        row.Status == PointStatus.Ok ? Html.Empty : Show.Status(row.Status),
        row.Acquired switch { true => "Acquired", false => "Not acquired", null => Html.Empty },
        Badges.Of(row.Verdict),
        Html.Join(Limit.Of(row).Select(limit => Html.Of($"<small class=\"narrow\">{limit.ToString()}</small>"))));

    // "Tolerates 0 dB" needs no note, and a run can have dozens of them.
    static string? Note(ResultRow row) => row.Status == PointStatus.Tolerates0Db ? null : row.Note;
}
