namespace Bench.Reports;

/// <summary>The report of the echo model alone.</summary>
internal static class Prediction
{
    const string Stamp = "PREDICTED";

    public static Page Of(EchoModel model, EchoProfile echoes, FittedModel? fitted)
    {
        var warnings = ModelWarnings.For(echoes, model.Mode).Concat(fitted?.WarningsFor(echoes) ?? []).ToList();
        var page = new Page($"Prediction for {echoes.Name}", "From the echo model alone")
        {
            Stamp = Stamp,
            Opening = Opening(model, echoes, fitted, warnings),
        };
        page.Add("Equivalent noise degradation", Figure.Row(
            BucketFigure.Of(model, echoes, Stamp),
            ToleranceFigure.Of(model, echoes, Stamp),
            ChannelFigures.Profile(echoes, model, Stamp),
            ChannelFigures.Response(echoes, model.Mode, Stamp)));
        page.Add("The noise of each echo", EchoTable.Of(model, echoes));
        page.Add("Terms", Terms.List([fitted?.Criterion ?? Criterion.Ber]));
        return page;
    }

    static Html Opening(EchoModel model, EchoProfile echoes, FittedModel? fitted, List<string> warnings)
    {
        var prediction = fitted?.Predict(echoes);
        var end = Show.Decibels(model.EndTotal(echoes)?.Value, prediction?.U95Db).In("dB");
        var enf = model.NoiseOf(echoes).Enf;
        var facts = Html.Definitions(
            "facts",
            ("END_direct", Show.Decibels(model.EndDirect(echoes)?.Value).In("dB")),
            ("ENF", enf > 0 ? Show.Number(Db.FromRatio(enf).Value, "0.0").In("dBc") : null),
            ("C/N_REF", Show.Decibels(model.CnRef.Value).In("dB")),
            ("System noise, S", model.SystemNoise > 0 ? Show.Number(Db.FromRatio(model.SystemNoise).Value, "0.0").In("dBc") : null),
            ("Criterion", fitted?.Criterion.Description),
            ("Mode", model.Mode.ToString()));
        return Html.Of($"""
            {Html.Join(warnings.Select(warning => Html.Of($"<div class=\"banner doubt\"><p>{warning}</p></div>")))}
            <div class="answer">
            <div class="badges">{Badges.Of("simulated", "Predicted, not measured")}</div>
            <p class="what">END_total for {Show.Echoes(echoes)}</p>
            <p class="figure">{end ?? Show.Status(PointStatus.NoReception)}</p>
            {(prediction is null ? Html.Empty : Html.Of($"<p class=\"remark\">{FitText.Interval(prediction)}</p>"))}
            <p class="aside">The model: {Show.Model(model)}.</p>
            {facts}
            </div>
            """);
    }
}
