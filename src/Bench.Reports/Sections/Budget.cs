using System.Text.RegularExpressions;

namespace Bench.Reports;

/// <summary>What the uncertainty of the END is made of.</summary>
internal static partial class Budget
{
    const int MostOfAProcedure = 6;

    const string Method = "The terms are independent, and each is in dB of END, so its sensitivity is 1. "
        + "Counting is expanded to 95 % by Student's factor for its degrees of freedom, and the other terms by the normal factor. "
        + "Each column adds in quadrature, and k is the ratio of the two sums.";

    const string Pooling = "Each session's own report has its uncertainty budget. Where repeats are pooled, only each repeat's own "
        + "counting error averages down. The errors that they share, such as the instruments', are kept whole.";

    public static Html Of(Source source)
    {
        var procedures = source.Points.Where(point => point.Row.EndU95Db is not null)
            .GroupBy(point => (point.Row.Procedure, point.Criterion)).ToList();
        if (procedures.Count == 0)
        {
            return Html.Empty;
        }

        var shown = procedures.SelectMany(points => points.Count() <= MostOfAProcedure
            ? points
            : points.Where(point => point == source.Headline).Append(points.MaxBy(point => point.Row.EndU95Db)!).Distinct()).ToList();
        var detailed = shown.Find(point => point == source.Headline) ?? shown.MaxBy(point => point.Row.EndU95Db)!;
        var isCut = procedures.Exists(points => points.Count() > MostOfAProcedure);
        return Html.Join(
            InFull(detailed),
            shown.Count > 1 || detailed.Result.Budget is null ? ByPoint(shown, isCut) : Html.Empty,
            Remarks(source.Session.Results));
    }

    /// <summary>What a comparison's intervals cover. The budgets themselves are in the sessions' own reports.</summary>
    public static Html Of(IReadOnlyList<Source> sources)
    {
        static IEnumerable<UncertaintyBudget> Budgets(Source one) =>
            one.Points.Select(point => point.Result.Budget).OfType<UncertaintyBudget>();
        var leftOut = Source.Pooled(sources, source => Budgets(source).SelectMany(budget => budget.LeftOut).Select(ForCustomer));
        var sentence = leftOut.Count == 0 ? "" : $" Left out of the budgets: {string.Join("; ", leftOut)}.";
        return Html.Of($"<p class=\"method\">{Pooling}{sentence}</p>");
    }

    /// <summary>One END's budget, as an assessor reads it.</summary>
    static Html InFull(SourcePoint point)
    {
        if (point.Result.Budget is not { } budget)
        {
            return Html.Empty;
        }

        var factor = budget.StandardDb > 0 ? $"Coverage factor k = {Show.Number(budget.CoverageFactor)}" : "";
        var total = new BudgetTerm("Combined", factor, budget.StandardDb, budget.U95Db);
        Html Cell(BudgetTerm term, string? text) => ReferenceEquals(term, total) ? Html.Of($"<b>{text}</b>") : text;
        var table = new Table<BudgetTerm>([.. budget.Terms, total])
            .Column("Term", null, term => Cell(term, term.Name), Layout.Words)
            .Column("Source", null, term => Cell(term, ForCustomer(term.Source)), Layout.Words)
            .Column("Standard", "uncertainty, dB", term => Cell(term, Term(term.StandardDb)))
            .Column("Degrees", "of freedom", term => ReferenceEquals(term, total) ? null : Show.DegreesOfFreedom(term))
            .Column("95 %", "dB", term => Cell(term, Term(term.U95Db)));
        var which = point.Source.Points.Count > 1 ? $", point {Numbers.Format(point.Row.Point)}" : "";
        var leftOut = budget.LeftOut.Count == 0 ? "" : $"Left out of this budget: {ForCustomer(string.Join("; ", budget.LeftOut))}.";
        return Html.Of($"""
            <h4>The budget of the END for {Show.Echoes(point.Echoes)}{which}</h4>
            {table.ToHtml()}
            <p class="aside">{Method} {leftOut}</p>
            """);
    }

    static Html ByPoint(List<SourcePoint> points, bool isCut)
    {
        var table = new Table<ResultRow>([.. points.Select(point => point.Row)])
            .Column("Point", null, row => Numbers.Format(row.Point))
            .Varying("Procedure", null, row => Show.Procedure(row.Procedure), Layout.Words | Layout.Extra)
            .Varying("Criterion", null, row => row.Criterion, Layout.Words | Layout.Extra)
            .Column("Counting", "dB", row => Term(row.EndU95CountingDb))
            .Column("Attenuator", "dB", row => Term(row.EndU95AttenuatorDb))
            .Column("Meter", "dB", row => Term(row.EndU95MeterDb))
            .Column("Drift", "dB", row => Term(row.EndU95DriftDb))
            .Column("Lock to lock", "dB", row => Term(row.EndU95RelockDb), Layout.Extra)
            .Column("Echo level", "dB", row => Term(row.EndU95EchoDb), Layout.Extra)
            .Column("System noise", "dB", row => Term(row.EndU95SystemNoiseDb), Layout.Extra)
            .Column("Total", "dB", row => Html.Of($"<b>{Term(row.EndU95Db)}</b>"));
        var cut = isCut ? " For a procedure with many points, the table shows the point with the largest uncertainty." : "";
        return Html.Of($"""
            <h4>The terms by point</h4>
            {table.ToHtml()}
            <p class="aside">Each term is the half-width of a 95 % interval of either END, and they add in quadrature.{cut}</p>
            """);
    }

    static Html Remarks(RunResults results)
    {
        string?[] remarks =
        [
            results.Burstiness is { } burstiness
                ? $"Errors come in bursts: the variance of the error count was {Show.Number(burstiness, "0.#")} times its mean."
                : null,
            results.DriftDb is { } drift
                ? $"The no-echo threshold moved by up to {Show.Decibels(drift.Value, drift.U95).In("dB")}, and Bench corrected for this."
                : "The no-echo threshold was not measured twice, so any drift is unknown.",
        ];
        return Html.Of($"<p class=\"aside\">{string.Join(' ', remarks.OfType<string>())}</p>");
    }

    static string? Term(double? decibels) => Show.Number(decibels, "0.000");

    /// <summary>The terminal names the settings that hold the data sheets' figures. Those names mean nothing to a customer.</summary>
    static string ForCustomer(string text) => SettingName().Replace(AdviceToGive().Replace(text, ""), "the data sheet");

    [GeneratedRegex(@" \(give Budget:\w+\)")]
    private static partial Regex AdviceToGive();

    [GeneratedRegex(@"Budget:\w+")]
    private static partial Regex SettingName();
}
