namespace Bench.Reports;

/// <summary>The opening of a report on several sessions: one row for each.</summary>
internal static class Comparison
{
    const string Ranking =
        "Each END is relative to that receiver's own C/N_REF. To rank the receivers, compare the sum of the two: the C/N with echoes.";

    public static Html Of(IReadOnlyList<Source> sources)
    {
        var conditions = sources.Select(source => source.Headline).OfType<SourcePoint>()
            .Select(point => (point.Echoes, point.Job.Job.Signal, point.Criterion)).Distinct().ToList();
        var criteria = sources.SelectMany(CriteriaOf).Distinct().Count();
        var first = conditions.Count == 1 && criteria == 1 ? sources[0].Headline?.Row : null;
        Html DifferenceFromFirst(Source source) => source.Index == 0 ? null : Difference(source.Headline?.Row, first);
        var table = new Table<Source>(sources)
            .Column("Session", null, Identity, Layout.Words)
            .Column("Result", null, Result, Layout.Words)
            .Column("END_total", "minus session A", DifferenceFromFirst, Layout.Extra)
            .Column("END_total", "model", source => MainResult.Predicted(source.Headline), Layout.Extra)
            .Column("C/N_REF", "no echo", CnRef, Layout.Extra)
            .Column("C/N", "with echoes", source => CnWithEchoes(source), Layout.Extra)
            .Column("Verdict", null, MainResult.Verdict, Layout.Words | Layout.Extra);
        var remark = conditions switch
        {
            _ when criteria > 1 => Html.Of($"<p><b>These figures use different criteria, so they do not rank the receivers.</b></p>"),
            [] => Html.Empty,
            [var (_, signal, _)] => Html.Of($"<p class=\"aside\">Signal: {signal.ToString()}. {Ranking}</p>"),
            _ => Html.Of($"<p><b>These figures are for different echoes or signals, so they do not rank the receivers.</b></p>"),
        };
        return Html.Of($"<div class=\"answer\">{table.ToHtml()}{remark}</div>");
    }

    static IReadOnlyList<Criterion> CriteriaOf(Source source) => source.Headline is { } point ? [point.Criterion] : source.Criteria;

    /// <summary>The sessions' errors are taken to be independent, though some of one attenuator's would cancel.</summary>
    static string? Difference(ResultRow? row, ResultRow? first) =>
        row is { EndTotalDb: { } end, EndU95Db: { } u95 } && first is { EndTotalDb: { } firstEnd, EndU95Db: { } firstU95 }
            ? (end > firstEnd ? "+" : "") + Show.Decibels(end - firstEnd, double.Hypot(u95, firstU95)).In("dB")
            : null;

    static string? CnWithEchoes(Source source) =>
        source.Headline?.Row is { EndTotalDb: not null } row ? Show.Decibels(row.CnDb).In("dB") : null;

    static Html CnRef(Source source) => source.Headline?.Row is { CnRefDb: not null } row
        ? Html.Of($"{Show.Decibels(row.CnRefDb, row.CnRefU95Db).In("dB")}<small>{Show.Origin(row.CnRefSource)}</small>")
        : Html.Empty;

    static Html Identity(Source source)
    {
        var other = source.Name == source.Session.Name ? source.Device : source.Session.Name;
        var details = string.Join(", ", new[] { other, Show.Time(source.Session.Started) }.OfType<string>());
        return Html.Of($"<b>{source.Legend()}</b><small>{details}</small>{Html.Join(Badges.Rack(source), Notices.Badge(source))}");
    }

    static Html Result(Source source)
    {
        var (what, figure) = Findings.Headline(source);
        if (source.Headline is { } point)
        {
            var (name, value) = MainResult.Of(point);
            var candidates = Headline.Candidates(source.Points).Count;
            var rank = candidates > 1 ? $", the worst of {Numbers.Format(candidates)}" : "";
            what = $"{name} for {point.Row.Echoes}{rank}";
            figure = value;
        }

        var cn = CnWithEchoes(source) is { } needed ? Html.Of($"<small>C/N {needed}</small>") : Html.Empty;
        var criteria = Html.Join(CriteriaOf(source).Select(criterion => Html.Of($"<small>by {criterion.Description}</small>")));
        var narrow = Html.Of($"<div class=\"narrow\">{cn}{MainResult.Verdict(source)}</div>");
        return Html.Of($"<b class=\"result\">{figure}</b><small>{what}</small>{criteria}{narrow}");
    }
}
