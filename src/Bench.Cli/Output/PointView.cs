using Bench.Reports;

namespace Bench.Cli;

/// <summary>One bucket measurement, or one C/N_REF, in full.</summary>
internal static class PointView
{
    public static void Write(Terminal terminal, PointResult point, bool showCn)
    {
        var row = point.Row;
        var model = row.PredictedEnf is null ? "" : $"  (model: {Decibels(row.PredictedEndTotalDb) ?? "no reception"})";
        terminal.Headline("  " + row switch
        {
            { Status: PointStatus.NoReception } => $"No reception with {row.Echoes}, even with the noise off{model}",
            { Status: not PointStatus.Ok } => $"No figure for {row.Echoes}: {row.Status.Keyword()}",
            { EndTotalDb: { } total } => $"END_total = {Show.Decibels(total, row.EndU95Db)} dB for {row.Echoes}{model}",
            { EndDirectDb: { } direct } => $"END_direct = {Show.Decibels(direct, row.EndU95Db)} dB for {row.Echoes}",
            { CnRefDb: { } cn } => $"C/N_REF = {Show.Decibels(cn, row.CnRefU95Db)} dB",
            _ => "The threshold with no echo",
        });
        terminal.Line();

        var a0 = row.A0 is { } known ? Show.Power(known) : row.A0AttenuationDb is null ? null : "";
        var enfDbc = row.EnfDbc is { } dbc ? $"{Show.Decibels(dbc)} dBc" : null;
        var modelEnf = row.PredictedEnf is { } predicted ? $"model {Show.Power(predicted)}" : null;
        (string Name, string? Value, string? Remark)[] lines =
        [
            ("END_direct", Decibels(row.EndDirectDb, row.EndU95Db), HeldLevelOf(point)),
            ("C/N_REF", Decibels(row.CnRefDb, row.CnRefU95Db), SourceOf(row.CnRefSource)),
            ("C/N", showCn ? Decibels(row.CnDb, row.CnU95Db) : null, "at the threshold, with the echoes"),
            ("A0", a0, $"no echo: attenuation {Decibels(row.A0AttenuationDb)}"),
            ("A1", row.A1 is { } a1 ? Show.Power(a1) : null, $"with echoes: attenuation {Decibels(row.A1AttenuationDb)}"),
            ("ENF = A0 − A1", row.Enf is { } enf ? Show.Power(enf, row.EnfU95) : null, Join(enfDbc, modelEnf)),
            ("S", Show.Number(row.SystemNoiseDbc, "0.0").In("dBc"), "the system's own noise"),
            ("Direct path", Show.Change(row.DirectGainDb), "change with the echoes on, by the meter"),
            ("Acquisition", row.Acquired switch { true => "locks", false => "no lock", null => null }, "within 5 s, at the threshold"),
        ];
        foreach (var (name, value, remark) in lines.Where(line => line.Value is not null))
        {
            terminal.Line($"  {name,-15}{value,-21}{remark}");
        }

        BudgetView.Write(terminal, point);
    }

    static string HeldLevelOf(PointResult point)
    {
        var row = point.Row;
        if (point.KeepsNeitherLevelConstant())
        {
            return "corrected for the direct path's change";
        }

        var held = row.Holds == HeldLevel.Total ? "the total power" : "the direct path";
        return $"the echo simulator holds {held}{(row.HoldsMeasured == false ? " (not checked)" : "")}";
    }

    static string? Decibels(double? value, double? u95 = null) => value is { } known ? $"{Show.Decibels(known, u95)} dB" : null;

    static string Join(params string?[] parts) => string.Join(", ", parts.OfType<string>());

    static string SourceOf(CnRefSource? source) => source switch
    {
        CnRefSource.Meter => "measured with the power meter",
        CnRefSource.Generator => "from the generator's C/N setting",
        CnRefSource.Given => "as given, not measured",
        _ => "assumed, not measured",
    };
}
