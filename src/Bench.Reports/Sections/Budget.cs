namespace Bench.Reports;

/// <summary>What the uncertainty of the END is made of.</summary>
internal static class Budget
{
    const int MostOfAProcedure = 6;

    public static Html Of(Source source)
    {
        var procedures = source.Points.Where(point => point.Row.EndU95Db is not null).GroupBy(point => point.Row.Procedure).ToList();
        if (procedures.Count == 0)
        {
            return Html.Empty;
        }

        var rows = procedures.SelectMany(points => points.Count() <= MostOfAProcedure
            ? points
            : points.Where(point => point == source.Headline).Append(points.MaxBy(point => point.Row.EndU95Db)!).Distinct());
        var table = new Table<ResultRow>([.. rows.Select(point => point.Row)])
            .Column("Point", null, row => Numbers.Format(row.Point))
            .Column("Procedure", null, row => row.Procedure, Layout.Words | Layout.Extra)
            .Column("Counting", "dB", row => Term(row.EndU95CountingDb))
            .Column("Attenuator", "dB", row => Term(row.EndU95AttenuatorDb))
            .Column("Meter", "dB", row => Term(row.EndU95MeterDb))
            .Column("Drift", "dB", row => Term(row.EndU95DriftDb))
            .Column("Total", "dB", row => Html.Of($"<b>{Term(row.EndU95Db)}</b>"));
        var results = source.Session.Results;
        string?[] remarks =
        [
            "Each term is the half-width of a 95 % interval of either END, and they add in quadrature.",
            procedures.Exists(points => points.Count() > MostOfAProcedure)
                ? "Of a procedure with many points, the least certain is shown."
                : null,
            source.Points.Any(point => point.Row.EndU95AttenuatorDb > 0 || point.Row.EndU95MeterDb > 0)
                ? null
                : "Nothing is allowed for the attenuator's own error; the setting Budget:AttenuatorDb gives it.",
            results.Burstiness is { } burstiness
                ? $"Errors come in bursts: a count's variance was {Show.Number(burstiness, "0.#")} times its mean."
                : null,
            results.DriftDb is { } drift
                ? $"The no-echo threshold moved by up to {Show.Decibels(drift.Value, drift.U95).In("dB")}, which is corrected for."
                : "The no-echo threshold was not measured twice, so any drift is unknown.",
        ];
        return Html.Of($"{table.ToHtml()}<p class=\"aside\">{string.Join(' ', remarks.OfType<string>())}</p>");
    }

    static string? Term(double? decibels) => Show.Number(decibels, "0.000");
}
