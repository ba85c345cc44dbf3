using Bench.Reports;
using ResultColumn = Bench.Cli.Column<Bench.Core.ResultRow>;

namespace Bench.Cli;

/// <summary>Several points as a table, with the columns that matter for their procedure. A limit stands beside its figure.</summary>
internal static class RowsView
{
    public static void Write(
        Terminal terminal, string procedure, IReadOnlyList<ResultRow> rows, Func<ResultRow, string>? signalOf, bool showCn)
    {
        ResultColumn echoes = new("Echoes", row => row.Echoes) { IsText = true };
        ResultColumn delay = new("Delay µs", row => Show.Number(row.DelayUs));
        ResultColumn level = new("Level dB", row => Show.Decibels(row.EchoLevelDb, row.EchoLevelU95Db));
        ResultColumn modelLevel = new("Model dB", row => Show.Decibels(row.PredictedEchoLevelDb)) { IsOptional = true };
        ResultColumn direct = new("END_direct dB", row => Show.Decibels(row.EndDirectDb, row.EndU95Db));
        ResultColumn total = new("END_total dB", row => Show.Decibels(row.EndTotalDb, row.EndU95Db));
        ResultColumn modelEnd = new("Model dB", row => Show.Decibels(row.PredictedEndTotalDb)) { IsOptional = true };
        ResultColumn enf = new("ENF", row => Show.Power(row.Enf, row.EnfU95));
        ResultColumn modelEnf = new("Model ENF", row => Show.Power(row.PredictedEnf)) { IsOptional = true };
        ResultColumn cnRef = new("C/N_REF dB", row => Show.Decibels(row.CnRefDb, row.CnRefU95Db));
        ResultColumn attenuation = new("Attenuation dB", row => Show.Decibels(row.A0AttenuationDb)) { IsOptional = true };

        // Readings of an unknown echo profile give END_direct alone.
        var directBesideTotal = direct with { IsOptional = rows.All(row => row.EndDirectDb is null || row.EndTotalDb is not null) };
        var hasEndLimit = rows.Any(row => row.MaxEndDb is not null);
        ResultColumn[] figures = procedure switch
        {
            "cn-ref" => [attenuation, cnRef],
            "tolerance" or "echo-noise" => [delay, level, modelLevel, direct],
            "echo-pair" => [new("Other echo dB", row => Show.Decibels(row.OtherEchoLevelDb)), delay, level, modelLevel, direct],
            "characterise" when hasEndLimit => [delay, level, directBesideTotal, total],
            "characterise" => [delay, level, direct],
            "multi-echo" => [echoes, enf, modelEnf, total],
            _ when hasEndLimit => [echoes, modelEnd, directBesideTotal, total],
            _ => [echoes, total, modelEnd, directBesideTotal],
        };
        ResultColumn[] columns =
        [
            new("Signal", row => signalOf?.Invoke(row)) { IsText = true },
            new("Point", row => Numbers.Format(row.Point)) { IsOptional = true },
            .. figures,
            new("Limit dB", row => LimitText.Limit(row.MaxEndDb)),
            new("Margin dB", row => LimitText.Margin(row.EndMarginDb)),
            new("C/N dB", row => showCn ? Show.Decibels(row.CnDb, row.CnU95Db) : null),
            new("Limit dB", row => LimitText.Limit(row.MaxCnDb)),
            new("Margin dB", row => LimitText.Margin(row.CnMarginDb)),
            new("Acquires", row => row.Acquired switch { true => "yes", false => "no", null => null }) { IsText = true },
            new("Status", row => row.Status == PointStatus.Ok ? null : row.Status.Keyword()) { IsText = true },
            new("Verdict", row => row.Verdict?.Keyword()) { IsText = true },
        ];
        terminal.Table(columns, rows, mayFold: signalOf is null ? 0 : 1);
    }
}
