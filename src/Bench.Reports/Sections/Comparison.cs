namespace Bench.Reports;

/// <summary>The opening of a report on several sessions: their answers, one a row.</summary>
internal static class Comparison
{
    public static Html Of(IReadOnlyList<Source> sources)
    {
        var table = new Table<Source>(sources)
            .Column("Session", null, Identity, Layout.Words)
            .Column("Result", null, Result, Layout.Words)
            .Column("The model's END_total", null, source => Answer.Predicted(source.Headline), Layout.Extra)
            .Column("C/N_REF", null, source => source.Headline is { } point ? Show.CnRef(point.Row) : null, Layout.Extra)
            .Column("Verdict", null, Answer.Verdict, Layout.Words | Layout.Extra);
        var conditions = sources.Select(source => source.Headline).OfType<SourcePoint>()
            .Select(point => (point.Row.Echoes, point.Job.Job.Signal)).Distinct().ToList();
        var remark = conditions switch
        {
            [] => Html.Empty,
            [var (_, signal)] => Html.Of($"<p class=\"aside\">Signal: {signal.ToString()}.</p>"),
            _ => Html.Of($"<p><b>These figures are for different echoes or signals, so they do not rank the receivers.</b></p>"),
        };
        return Html.Of($"""
            {Html.Join(sources.Select(Progress.Banner))}
            <div class="answer">{table.ToHtml()}{remark}</div>
            {Html.Join(sources.Select(Findings.Of))}
            """);
    }

    static Html Identity(Source source)
    {
        var other = source.Name == source.Session.Name ? source.Session.Plan.Device : source.Session.Name;
        var details = string.Join(", ", new[] { other, Answer.Started(source.Session) }.OfType<string>());
        return Html.Of($"<b>{source.Legend()}</b><small>{details}</small>{Html.Join(Badges.Rack(source), Notices.Badge(source))}");
    }

    static Html Result(Source source)
    {
        var (what, figure) = Findings.Headline(source);
        if (source.Headline is { } point)
        {
            var (name, value) = Answer.Of(point);
            var rivals = Headline.Rivals(source.Points).Count;
            (what, figure) = ($"{name} for {point.Row.Echoes}{(rivals > 1 ? $", the worst of {Numbers.Format(rivals)}" : "")}", value);
        }

        return Html.Of($"<b class=\"result\">{figure}</b><small>{what}</small><span class=\"narrow\">{Answer.Verdict(source)}</span>");
    }
}
