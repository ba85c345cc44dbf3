namespace Bench.Reports;

/// <summary>Errors, warnings and the faults from which the run recovered.</summary>
internal static class Notices
{
    public const string Heading = "Warnings and faults";

    const int MostListed = 50;

    static readonly (string Noun, Func<RunResults, IReadOnlyList<string>> Texts)[] Kinds =
    [
        ("error", results => results.Errors),
        ("warning", results => results.Warnings),
        ("recovered fault", results => results.RecoveredFaults),
    ];

    /// <summary>In a comparison, a text that several sessions share is listed once, with their letters.</summary>
    public static Html Of(IReadOnlyList<Source> sources)
    {
        var lists = Html.Join(
            from kind in Kinds
            let texts = sources is [var only]
                ? kind.Texts(only.Session.Results)
                : Source.Pooled(sources, one => kind.Texts(one.Session.Results))
            where texts.Count > 0
            select Html.Of($"<h4>{char.ToUpperInvariant(kind.Noun[0]) + kind.Noun[1..]}s</h4>{List(texts, MostListed * sources.Count)}"));
        return lists.IsEmpty ? Html.Of($"<p>None.</p>") : lists;
    }

    /// <summary>Links from the top of the report to all that went wrong, so that nobody signs the figure without knowing of it.</summary>
    public static Html Badge(Source source)
    {
        var unmeasured = source.Points.Count(point => point.IsUnmeasured);
        return Html.Join(Kinds.Select(kind => (kind.Noun, kind.Texts(source.Session.Results).Count)).Where(kind => kind.Count > 0)
            .Select(kind => Link(Heading, Show.Count(kind.Count, kind.Noun)))
            .Prepend(unmeasured == 0 ? Html.Empty : Link(ResultTables.Heading, $"{Show.Count(unmeasured, "point")} with no figure")));

        static Html Link(string section, string text) => Html.Of($"<a class=\"badge doubt\" href=\"#{Page.Anchor(section)}\">{text}</a>");
    }

    /// <summary>A list in which a repeated text appears once.</summary>
    public static Html List(IEnumerable<string> texts, int most)
    {
        var distinct = texts.GroupBy(text => text).ToList();
        return Html.Bullets(distinct.Take(most)
            .Select(same => same.Count() == 1 ? same.Key : Html.Of($"{same.Key} ({same.Count()} times)"))
            .Concat(distinct.Count > most ? [Html.Of($"… and {distinct.Count - most} more.")] : []));
    }
}
