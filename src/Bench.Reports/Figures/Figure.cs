namespace Bench.Reports;

/// <summary>A plot, with the words that say how to read it.</summary>
internal sealed record Figure(string Title, Chart Chart, string Caption)
{
    public const string Bars = "The bars are 95 % intervals.";

    /// <summary>The figure, or null if there is nothing in it.</summary>
    public static Figure? Of(string title, Chart chart, params IEnumerable<string?> sentences) =>
        chart.IsEmpty ? null : new(title, chart, string.Join(' ', sentences.OfType<string>()));

    /// <summary>Lays figures side by side, as many as fit.</summary>
    public static Html Row(params IEnumerable<Figure?> figures) =>
        Html.Join(figures.OfType<Figure>().Select(figure => figure.ToHtml())) is { IsEmpty: false } drawn
            ? Html.Of($"<div class=\"figures\">{drawn}</div>")
            : Html.Empty;

    Html ToHtml() => Html.Of($"<figure><h4>{Title}</h4>{Svg.Of(Chart, Title)}<figcaption>{Caption}</figcaption></figure>");
}
