using Bench.Reports;

namespace Bench.Cli;

/// <summary>Several points as a table, with the columns that matter for their procedure.</summary>
internal static class RowsView
{
    public static void Write(
        Terminal terminal, string procedure, IReadOnlyList<ResultRow> rows, Func<ResultRow, string>? signalOf, bool showCn)
    {
        Column echoes = new("Echoes", row => row.Echoes);
        Column delay = new("Delay µs", row => Show.Number(row.DelayUs));
        Column level = new("Level dB", row => Show.Decibels(row.EchoLevelDb, row.EchoLevelU95Db));
        Column modelLevel = new("Model dB", row => Show.Decibels(row.PredictedEchoLevelDb));
        Column direct = new("END_direct dB", row => Show.Decibels(row.EndDirectDb, row.EndU95Db));
        Column total = new("END_total dB", row => Show.Decibels(row.EndTotalDb, row.EndU95Db));
        Column modelEnd = new("Model dB", row => Show.Decibels(row.PredictedEndTotalDb));
        Column enf = new("ENF", row => Show.Power(row.Enf, row.EnfU95));
        Column cn = new("C/N_REF dB", row => Show.Decibels(row.CnRefDb, row.CnRefU95Db));
        Column[] columns =
        [
            new("Signal", row => signalOf?.Invoke(row)),
            .. procedure switch
            {
                "cn-ref" => [cn, new("Attenuation dB", row => Show.Decibels(row.A0AttenuationDb))],
                "tolerance" or "echo-noise" => [delay, level, modelLevel, direct],
                "echo-pair" => [new("Other echo dB", row => Show.Decibels(row.OtherEchoLevelDb)), delay, level, modelLevel, direct],
                "multi-echo" => [echoes, enf, new("Model ENF", row => Show.Power(row.PredictedEnf)), total],
                _ => (Column[])[echoes, total, modelEnd, direct],
            },
            new("C/N dB", row => showCn ? Show.Decibels(row.CnDb, row.CnU95Db) : null),
            new("Status", row => row.Status == PointStatus.Ok ? null : row.Status.Keyword()),
            new("Verdict", row => row.Verdict?.Keyword()),
        ];
        var shown = Array.FindAll(columns, column => rows.Any(row => column.Cell(row) is not null));
        terminal.Table(
            [.. shown.Select(column => column.Heading)],
            rows.Select(row => shown.Select(column => column.Cell(row) ?? "").ToList()),
            shown.Count(column => column.Heading is "Signal" or "Echoes"));
    }

    sealed record Column(string Heading, Func<ResultRow, string?> Cell);
}
