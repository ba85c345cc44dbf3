namespace Bench.Reports;

/// <summary>Errors, warnings and the faults that were mended.</summary>
internal static class Notices
{
    public const string Heading = "Warnings and faults";

    const int MostListed = 50;

    public static Html Of(Source source)
    {
        var results = source.Session.Results;
        var lists = Html.Join(
            from kind in Kinds(results)
            where kind.Texts.Count > 0
            select Html.Of($"<h4>{char.ToUpperInvariant(kind.Noun[0]) + kind.Noun[1..]}s</h4>{List(kind.Texts, MostListed)}"));
        return lists.IsEmpty ? Html.Of($"<p>None.</p>") : lists;
    }

    /// <summary>Points to the notices from the opening, so that nobody signs the figure without knowing of them.</summary>
    public static Html Badge(Source source)
    {
        var counts = Kinds(source.Session.Results).Where(kind => kind.Texts.Count > 0).Select(kind => Show.Count(kind.Texts.Count, kind.Noun));
        return Html.Join(counts.Select(count => Html.Of($"<a class=\"badge doubt\" href=\"#{Page.Anchor(Heading)}\">{count}</a>")));
    }

    /// <summary>A list in which a repeated text stands once.</summary>
    public static Html List(IEnumerable<string> texts, int most)
    {
        var distinct = texts.GroupBy(text => text).ToList();
        var items = distinct.Take(most).Select(same => same.Count() == 1 ? same.Key : $"{same.Key} ({Numbers.Format(same.Count())} times)");
        return Html.Bullets((distinct.Count > most ? items.Append($"… and {Numbers.Format(distinct.Count - most)} more.") : items).Select(item => (Html)item));
    }

    static (string Noun, IReadOnlyList<string> Texts)[] Kinds(RunResults results) =>
        [("error", results.Errors), ("warning", results.Warnings), ("recovered fault", results.RecoveredFaults)];
}
