namespace Bench.Reports;

/// <summary>A receiver's fitted model: a section of the report of <c>characterise</c>, and the report of <c>bench fit</c>.</summary>
internal static class FitSection
{
    public const string Heading = "The receiver's model";

    const int MostResiduals = 200;

    // Beyond this many fits, the plots would bury the rest of a report.
    const int MostDrawn = 4;

    public static Html Of(IReadOnlyList<Source> sources)
    {
        var fits = (
            from source in sources
            from job in source.Session.Results.Jobs
            from fit in job.Findings.OfType<ModelFit>()
            select (Source: source, job.Job.Signal, Fit: fit)).ToList();
        return Html.Join(fits.Select(entry => Html.Join(
            fits.Count > 1 || sources.Count > 1 ? Html.Of($"<h3>{entry.Source.Named(Show.Signal(entry.Signal))}</h3>") : Html.Empty,
            Parameters(entry.Fit),
            fits.Count > MostDrawn ? Html.Empty : Figures(entry.Fit, Source.Stamp([entry.Source])))));
    }

    public static Page PageOf(ModelFit fit)
    {
        var receiver = fit.Receiver;
        var stamp = receiver.Simulated ? "SIMULATED" : null;
        var facts = Html.Definitions(
            "facts",
            ("Mode", receiver.Model.Mode.ToString()),
            ("Criterion", receiver.Criterion.Description),
            ("Sessions", string.Join(", ", receiver.Sessions)));
        var page = new Page(receiver.Device ?? "Unnamed receiver", "The echo model, fitted to its measurements")
        {
            Stamp = stamp,
            Opening = Html.Of($"""
                {Html.Join(fit.Warnings.Select(warning => Html.Of($"<div class=\"banner doubt\"><p>{warning}</p></div>")))}
                <div class="answer">
                {(receiver.Simulated ? Html.Of($"<div class=\"badges\">{Badges.Of("simulated", "Simulated rack")}</div>") : Html.Empty)}
                {Parameters(fit)}
                {facts}
                </div>
                """),
        };
        page.Add(Heading, Figures(fit, stamp));
        page.Add("Residuals", Residuals(fit));
        page.Add("Terms", Terms.List([receiver.Criterion]));
        return page;
    }

    static Html Parameters(ModelFit fit) => Html.Join(
        new Table<ParameterText>(FitText.Parameters(fit.Receiver))
            .Column("Parameter", null, row => row.Name, Layout.Words)
            .Column("This receiver", null, row => row.Fitted)
            .Column("The article", null, row => row.Article)
            .Column("Remark", null, row => row.Remark, Layout.Words)
            .ToHtml(),
        Html.Of($"<p class=\"aside\">{FitText.Agreement(fit)}</p>"));

    static Html Figures(ModelFit fit, string? stamp)
    {
        var figures = new FitFigures(fit, stamp);
        return Figure.Row(figures.Noise(), figures.Tolerance(), figures.Residuals());
    }

    static Html Residuals(ModelFit fit) => Html.Join(
        new Table<FitResidual>(FitText.Worst(fit, MostResiduals))
            .Varying("Session", null, point => point.Session, Layout.Words)
            .Column("Point", null, point => Numbers.Format(point.Point))
            .Column("Echoes", null, point => point.Echoes.Name, Layout.Words)
            .Column("END_direct", "dB", point => Show.Decibels(point.EndDirectDb?.Value, point.EndDirectDb?.U95), Layout.Extra)
            .Column("ENF", null, point => Show.Power(point.Enf))
            .Column("Fitted ENF", null, point => Show.Power(point.FittedEnf))
            .Column("Residual", "dB", point => Show.Number(point.ResidualDb, "+0.00;-0.00;0.00"))
            .ToHtml(),
        fit.Residuals.Count > MostResiduals
            ? Html.Of($"<p class=\"aside\">These are the {MostResiduals} points furthest from the fit.</p>")
            : Html.Empty);
}
