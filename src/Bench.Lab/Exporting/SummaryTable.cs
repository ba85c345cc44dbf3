using Bench.Reports;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>A workbook's summary: one row for each receiver and test, with the figures of the report's comparison.</summary>
internal static class SummaryTable
{
    static readonly (string Name, Func<Line, object?> Cell)[] Columns =
    [
        ("device", line => line.Receiver.Sources[0].Device ?? line.Receiver.Name),
        ("test", line => line.Test?.Title),
        ("verdict", line => line.Result?.Verdict?.Keyword()),
        ("end_total_db", line => OutputTable.Figure(line.Result?.End?.Value)),
        ("end_u95_db", line => OutputTable.Figure(line.Result?.End?.U95 ?? line.Rows.Max(row => row.EndU95Db))),
        ("max_end_db", line => line.Result?.MaxEndDb),
        ("end_margin_db", line => OutputTable.Figure(line.Result?.EndMarginDb)),
        ("cn_db", line => OutputTable.Figure(line.Result?.Cn?.Value)),
        ("cn_u95_db", line => OutputTable.Figure(line.Result?.Cn?.U95)),
        ("max_cn_db", line => line.Result?.MaxCnDb),
        ("cn_margin_db", line => OutputTable.Figure(line.Result?.CnMarginDb)),
        ("end_direct_db", line => OutputTable.Figure(line.Rows.Average(row => row.EndDirectDb))),
        ("echo_level_db", line => OutputTable.Figure(line.EchoLevel?.Value)),
        ("echo_level_u95_db", line => OutputTable.Figure(line.EchoLevel?.U95)),
        ("status", line => line.Result?.Status.Keyword()),
        ("repeats", line => (long?)line.Result?.Repeats),
        ("device_verdict", line => line.Receiver.Verdict?.Keyword()),
        ("device_rank", line => (long?)line.Rank),
        ("simulated", line => line.Session.Simulated),
        ("mode", line => line.Row?.Mode),
        ("frequency_mhz", line => line.Row?.FrequencyMhz),
        ("level_dbm", line => line.Row?.LevelDbm),
        ("criterion", line => line.Row?.Criterion),
        ("session", line => line.Session.Name),
        ("started", line => OutputTable.Time(line.Session.Started)),
        ("state", line => line.Session.State.Keyword()),
        ("remarks", line => string.Join("; ", Remarks(line))),
        ("notes", line => line.Session.Plan.Notes),
    ];

    public static OutputTable Of(IReadOnlyList<SessionSummary> sessions)
    {
        var comparison = ReceiverComparison.Of(sessions);
        var lines = comparison.Receivers.SelectMany(receiver => receiver.Sources.SelectMany(source => Lines(comparison, receiver, source)));
        return new(Array.ConvertAll(Columns, column => column.Name), [.. lines.Select(CellsOf)]);
    }

    static object?[] CellsOf(Line line) => Array.ConvertAll(Columns, column => column.Cell(line));

    /// <summary>A session with no test to show still has a row, so that it is not overlooked.</summary>
    static IEnumerable<Line> Lines(ReceiverComparison comparison, ComparedReceiver receiver, Source source)
    {
        var points = source.Points.ToLookup(TestConditions.Of);
        List<ResultRow> RowsOf(ComparedTest test) => [.. points[test.Conditions].Select(point => point.Row)];
        return comparison.Tests.Where(test => points.Contains(test.Conditions))
            .Select(test => new Line(receiver, source.Session, test, RowsOf(test), RankOf(comparison, receiver, test)))
            .DefaultIfEmpty(new(receiver, source.Session, null, [], null));
    }

    static int? RankOf(ReceiverComparison comparison, ComparedReceiver receiver, ComparedTest test) => comparison.Rankings
        .Where(ranking => ranking.Criterion == test.Criterion).SelectMany(ranking => ranking.Places)
        .FirstOrDefault(place => place.Receiver == receiver)?.Rank;

    static IEnumerable<string> Remarks(Line line)
    {
        var results = line.Session.Results;
        if (results.SafetyErrors.Count > 0)
        {
            yield return "the rack may not have been left safe";
        }

        if (line.Result?.Note is { } note)
        {
            yield return note;
        }

        if (line.Test is null)
        {
            yield return results.Jobs.Count == 0 ? "nothing was measured" : "its points are on the sheet Results";
        }

        if (results.Warnings.Count > 0)
        {
            yield return $"its report has {Show.Count(results.Warnings.Count, "warning")}";
        }
    }

    sealed record Line(ComparedReceiver Receiver, SessionSummary Session, ComparedTest? Test, List<ResultRow> Rows, int? Rank)
    {
        public ResultRow? Row => Rows.FirstOrDefault();

        public PooledResult? Result => Test is null ? null : Receiver.Results[Test];

        public Estimate? EchoLevel => Test?.DelayUs is null ? null : Result?.Figure;
    }
}
