namespace Bench.Reports;

/// <summary>A plot, with the words that say how to read it.</summary>
internal sealed record Figure(string Title, Chart Chart, string Caption)
{
    public const string Bars = "The bars are 95 % intervals; some may be hidden by their marks.";

    /// <summary>The figure, or null if there is nothing in it.</summary>
    public static Figure? Of(string title, Chart chart, params IEnumerable<string?> sentences) =>
        chart.IsEmpty ? null : new(title, chart, string.Join(' ', sentences.OfType<string>()));

    /// <summary>Lays figures side by side, as many as fit. One that would be left over takes a whole row.</summary>
    public static Html Row(params IEnumerable<Figure?> figures)
    {
        var drawn = figures.OfType<Figure>().ToList();
        var all = Html.Join(drawn.Select((figure, i) => figure.ToHtml(isAlone: i % 2 == 0 && i == drawn.Count - 1)));
        return all.IsEmpty ? all : Html.Of($"<div class=\"figures\">{all}</div>");
    }

    // A wide drawing would be too small to read on a phone, which is given a narrow one in its place.
    Html ToHtml(bool isAlone)
    {
        var plots = Html.Join(isAlone ? Svg.Of(Chart, Title, Svg.FullWidth) : Html.Empty, Svg.Of(Chart, Title, Svg.HalfWidth));
        var caption = Caption.Length == 0 ? Html.Empty : Html.Of($"<figcaption>{Caption}</figcaption>");
        return Html.Of($"<figure class=\"{(isAlone ? "alone" : "")}\"><h4>{Title}</h4>{plots}{caption}</figure>");
    }
}
