namespace Bench.Reports;

/// <summary>The opening of one session's report: the figure, the verdict, and how far to trust them.</summary>
internal static class MainResult
{
    const int LongestNarrowFact = 50;
    const string SimulatedRemark = "These figures come from simulated instruments. They do not describe any real receiver.";

    public static Html Of(Source source)
    {
        var session = source.Session;
        var badges = Html.Join(Badges.Rack(source), Badges.Of(session.State), Notices.Badge(source));
        var findings = Findings.Of(source);
        return Html.Of($"""
            <div class="answer">
            {(badges.IsEmpty ? badges : Html.Of($"<div class=\"badges\">{badges}</div>"))}
            {Figure(source)}
            <p class="verdict">{Verdict(source)} {Grounds(source)}</p>
            {(session.Plan.LimitsNote is { } limitsNote ? Html.Of($"<p class=\"remark\">{limitsNote}</p>") : Html.Empty)}
            {(session.Simulated ? Html.Of($"<p class=\"aside\">{SimulatedRemark}</p>") : Html.Empty)}
            {Facts(source)}
            </div>
            {(findings.IsEmpty ? findings : Html.Of($"<h3>{Findings.Heading}</h3>{findings}"))}
            """);
    }

    /// <summary>The session's verdict. A run that has not finished has not passed, whatever its points so far have done.</summary>
    static Html Verdict(Source source) => source.Session.Results.Verdict switch
    {
        null when source.Session.Plan.Jobs.All(job => job is { MaxEnd: null, MaxCn: null }) => Badges.Of("", "No limit set"),
        null => Badges.Of("", "No verdict"),
        Core.Verdict.Pass when source.Session.State != SessionState.Complete => Badges.Of("doubt", "No verdict: unfinished"),
        var verdict => Badges.Of(verdict),
    };

    /// <summary>The name of a point's main figure, and the figure; or why it has none.</summary>
    static (string Name, string Value) Of(SourcePoint point)
    {
        var row = point.Row;
        var (name, figure) = row switch
        {
            _ when Headline.IsCnRef(point) => ("C/N_REF", Show.Decibels(row.CnRefDb, row.CnRefU95Db)),
            { EndTotalDb: null, EndDirectDb: not null } => ("END_direct", Show.Decibels(row.EndDirectDb, row.EndU95Db)),
            _ => ("END_total", Show.Decibels(row.EndTotalDb, row.EndU95Db)),
        };
        return (name, row.Status == PointStatus.Ok ? figure.In("dB") ?? "No figure" : Show.Status(row.Status));
    }

    static string? Predicted(SourcePoint? point) =>
        point is { HasEchoes: true } && point.Model.EndTotal(point.Echoes) is null
            ? "no reception"
            : Show.Decibels(point?.Row.PredictedEndTotalDb).In("dB");

    static Html Figure(Source source)
    {
        if (source.Headline is not { } point)
        {
            var (what, figure) = Findings.Headline(source);
            return Html.Of($"<p class=\"what\">{what}</p><p class=\"figure\">{figure}</p>");
        }

        var (name, value) = Of(point);
        var others = source.Criteria.Count > 1
            ? $"Its criterion is {point.Criterion.Description}. Points with other criteria are not ranked with it: see the results."
            : null;
        var remark = string.Join(' ', new[] { Rank(point), others, Meaning(point), point.Row.Note }.OfType<string>());
        return Html.Of($"""
            <p class="what">{name} {(Headline.IsCnRef(point) ? "with no echo" : $"for {Show.Echoes(point.Echoes)}")}</p>
            <p class="figure">{value}</p>
            {(remark.Length == 0 ? Html.Empty : Html.Of($"<p class=\"remark\">{remark}</p>"))}
            """);
    }

    /// <summary>The limit and the margin of the point that decides the session's verdict.</summary>
    static string? Grounds(Source source)
    {
        if (Limit.Decisive(source.Points, point => point.Row.Verdict, point => Limit.Of(point.Row)) is not { Row: var row } decisive)
        {
            return null;
        }

        var acquisition = row.Acquired switch { true => "signal acquired", false => "signal not acquired", null => null };
        var grounds = string.Join("; ", Limit.Of(row).Select(limit => limit.ToString()).Append(acquisition).OfType<string>());
        return decisive == source.Headline
            ? grounds
            : $"{grounds} (point {Numbers.Format(row.Point)}, {Show.Echoes(decisive.Echoes)}, which decides the verdict)";
    }

    static string? Rank(SourcePoint point)
    {
        var candidates = Headline.Candidates(point.Source.Points);
        if (candidates.Count == 1)
        {
            return null;
        }

        var unmeasured = candidates.Count(candidate => candidate.IsUnmeasured);
        return $"This is point {Numbers.Format(point.Row.Point)}, the worst of {Numbers.Format(candidates.Count)}"
            + (unmeasured == 0 ? "." : $", of which {Numbers.Format(unmeasured)} gave no figure.");
    }

    static string? Meaning(SourcePoint point) => point.Row is { Status: PointStatus.Ok, EndTotalDb: { } end } row && end > row.EndU95Db
        ? "The receiver needs this much more C/N with these echoes than without them, counting the power of all paths."
        : null;

    static string? VerdictCounts(Source source)
    {
        var judged = source.Points.Select(point => point.Row).Where(row => row.Verdict is not null).ToList();
        var onlyHeadline = judged is [] || (judged is [var only] && only == source.Headline?.Row);
        return onlyHeadline ? null : string.Join(", ",
            from row in judged
            group row by row.Verdict!.Value into same
            orderby same.Key descending
            let which = same.Key == Core.Verdict.Pass ? "" : $" ({Show.Points(same)})"
            select $"{Numbers.Format(same.Count())} {same.Key.Keyword()}{which}");
    }

    static Html Facts(Source source)
    {
        var (session, point) = (source.Session, source.Headline);
        var shown = point ?? (source.Points.Count > 0 ? source.Points[0] : null);
        var row = shown?.Row;
        var signal = shown?.SignalText ?? session.Plan.Jobs.Select(job => Show.Signal(job.Signal)).FirstOrDefault();
        var rackTimeS = session.Results.RackTimeS;
        var end = point is not null && !Headline.IsCnRef(point) ? point : null;
        return Html.Definitions(
            "facts",
            ("Criterion", string.Join("; ", (point is null ? source.Criteria : [point.Criterion]).Select(one => one.Description))),
            ("END_direct", end?.Row.EndTotalDb is null ? null : Show.Decibels(end.Row.EndDirectDb, end.Row.EndU95Db).In("dB")),
            ("The model's END_total", Predicted(end)),
            ("ENF", Show.Number(end?.Row.EnfDbc, "0.0").In("dBc")),
            ("C/N_REF", row is null ? null : Show.CnRef(row)),
            ("System noise, S", Show.Number(row?.SystemNoiseDbc, "0.0").In("dBc")),
            ("Direct path with the echoes on", Show.Change(end?.Row.DirectGainDb)),
            ("C/N with the echoes", Show.Decibels(end?.Row.CnDb, end?.Row.CnU95Db).In("dB")),
            ("Acquisition at the threshold", point?.Row.Acquired switch { true => "acquired", false => "not acquired", null => null }),
            ("Points against their limits", VerdictCounts(source)),
            ("Device under test", source.Device ?? "not named"),
            ("Rack", KindOfRack(session)),
            ("Rack time", source.Points.Count == 1 && rackTimeS > 0 ? $"{Show.Duration(rackTimeS)} in all" : null),
            ("Signal", signal),
            ("Notes", Wide(session.Plan.Notes)),
            ("Not checked", Wide(Show.SkippedChecks(source.Points.Select(one => one.Row)))));
    }

    /// <summary>A long fact takes a whole row.</summary>
    static Html Wide(string? text) => text is { Length: > LongestNarrowFact } ? Html.Of($"<span class=\"wide\">{text}</span>") : text;

    static string KindOfRack(SessionSummary session) => session switch
    {
        { Simulated: true } => "simulated",
        { Instruments.Count: 0 } => "not recorded",
        _ when SoftwareRack.Remark(session) is not null => "signal made in software",
        _ => "real instruments",
    };
}
