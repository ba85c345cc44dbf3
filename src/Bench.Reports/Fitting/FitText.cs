namespace Bench.Reports;

/// <summary>One parameter of a fit, beside the article's value.</summary>
internal sealed record ParameterText(string Name, string Fitted, string Article, string? Remark);

/// <summary>A fit in words, for the terminal and the report alike.</summary>
internal static class FitText
{
    const string NotFixed = "not fixed by these points";

    public static List<ParameterText> Parameters(FittedModel receiver)
    {
        var article = new EchoModel(receiver.Model.Mode);
        return
        [
            .. receiver.Parameters.Select(parameter => new ParameterText(
                char.ToUpperInvariant(parameter.Label()[0]) + parameter.Label()[1..],
                Fitted(receiver, parameter),
                parameter == ModelParameter.EqualiserOrder ? "sharp" : Figure(parameter, article.ValueOf(parameter), null),
                receiver.NotFixed.Contains(parameter) ? NotFixed : null)),
            new("Rule for ISI", receiver.Model.Isi.Keyword(), article.Isi.Keyword(), receiver.IsiIsFixed ? null : NotFixed),
        ];
    }

    public static string Agreement(ModelFit fit)
    {
        var points = Show.Count(fit.Residuals.Count, "point");
        return fit.Receiver.DescribesReceiver switch
        {
            true => $"The model describes the {points} within their uncertainty.",
            false => $"The model describes the {points} only to {Show.Number(fit.Receiver.Misfit.Value, "0.0").In("dB")} of ENF.",
            null => $"{points} cannot show whether the model describes this receiver.",
        };
    }

    /// <summary>The interval is longer above the END than below it, so both of its ends are given.</summary>
    public static string Interval(EndPrediction prediction) => (prediction.LeastEndTotal, prediction.MostEndTotal) switch
    {
        ({ } least, { } most) => $"The 95 % interval of END_total is {Show.Number(least.Value)} to {Show.Number(most.Value).In("dB")}.",
        ({ } least, null) => $"The 95 % interval of END_total is from {Show.Number(least.Value).In("dB")} to no reception.",
        _ => "The whole 95 % interval means no reception.",
    };

    /// <summary>The points that lie furthest from the fit for their uncertainty, in order of delay.</summary>
    public static List<FitResidual> Worst(ModelFit fit, int most) =>
    [
        .. fit.Residuals.OrderByDescending(point => Math.Abs(point.Enf.Value - point.FittedEnf) / point.Enf.U95).Take(most)
            .OrderBy(point => point.Echoes.Echoes.Count).ThenBy(point => point.Echoes.Echoes[^1].Delay.Microseconds),
    ];

    static string Fitted(FittedModel receiver, ModelParameter parameter)
    {
        if (parameter == ModelParameter.EqualiserLimit && receiver.NotFixed.Contains(parameter) && receiver.LimitRange is var (from, to))
        {
            return $"{Show.Number(from.Microseconds, "0.##")} to {Show.Number(to.Microseconds, "0.##")}".In("µs");
        }

        var (value, u95) = receiver.EstimateOf(parameter);
        return Figure(parameter, value, u95 > 0 ? u95 : null);
    }

    static string Figure(ModelParameter parameter, double value, double? u95) => parameter switch
    {
        ModelParameter.CnRef => Show.Decibels(value, u95).In("dB"),
        ModelParameter.SyncOffset or ModelParameter.EqualiserLimit => Show.Decibels(value, u95).In("µs"),
        _ => Show.Power(value, u95),
    };
}
