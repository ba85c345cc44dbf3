namespace Bench.Reports;

/// <summary>The opening of a report on several sessions: the receivers against the tests, in the order of the C/N that they need.</summary>
internal static class Comparison
{
    // What fits across a printed page: beside the ranking, and in a later table.
    const int TestsBesideRanking = 4;
    const int TestsInATable = 6;
    const int MostTests = 52;

    const string Criteria = "These sessions use different criteria. Receivers are ranked only within one criterion.";
    const string NotRanked = "The receivers are not ranked, because too few have a C/N for the same echoes, signal and criterion.";

    public static Html Of(ReceiverComparison comparison)
    {
        var several = comparison.Rankings.Count > 1;
        var rankings = Html.Join(comparison.Rankings.Select(ranking => Html.Join(
            several ? Html.Of($"<h3>By {ranking.Criterion.Description}</h3>") : Html.Empty,
            Of(ranking, [.. comparison.Tests.Where(test => test.Criterion == ranking.Criterion)]))));
        var sourcesOfLimits = Source.Pooled(comparison.Sources, source => source.Session.Plan.LimitsNote is { } note ? [note] : []);
        var absent = comparison.Receivers.Where(receiver => receiver.Results.Count == 0).Select(receiver => receiver.Label).ToList();
        return Html.Of($"""
            <div class="comparison">
            {(several ? Html.Of($"<p><b>{Criteria}</b></p>") : Html.Empty)}
            {rankings}
            {Html.Join(sourcesOfLimits.Select(note => Html.Of($"<p class=\"aside\">Source of the limits: {note}</p>")))}
            {(absent.Count == 0 ? Html.Empty : Html.Of($"<p>No END, C/N or echo tolerance to compare: {string.Join(", ", absent)}.</p>"))}
            </div>
            """);
    }

    /// <summary>Where each letter's results come from, and the operator's notes on them.</summary>
    public static Html Sessions(IReadOnlyList<Source> sources) => new Table<Source>(sources)
        .Column("Receiver", null, source => Html.Of($"<b>{source.Letter}: {source.Device ?? source.Name}</b>"), Layout.Words)
        .Column("Session", null, source => source.Session.Name, Layout.Words)
        .Column("Date", null, source => Show.Time(source.Session.Started), Layout.Words | Layout.Extra)
        .Varying("Report", null, source => source.Report.Number, Layout.Words | Layout.Extra)
        .Column("Notes", null, Notes, Layout.Words)
        .ToHtml();

    static Html Notes(Source source) => Html.Join(
        source.Session.Plan.Notes ?? "",
        Show.SkippedChecks(source.Points.Select(point => point.Row)) is { } skipped
            ? Html.Of($"<small>Not checked: {skipped}</small>")
            : Html.Empty,
        Badges.Of(source.Session.State),
        Notices.Badge(source));

    static Html Of(Ranking ranking, List<ComparedTest> all)
    {
        var places = ranking.Places;
        bool IsNotPassed(ComparedTest test) => places.Any(place => place.Receiver.Results.GetValueOrDefault(test)?.Verdict > Verdict.Pass);
        var shown = all.OrderByDescending(IsNotPassed).Take(MostTests).OrderBy(all.IndexOf).ToList();
        var first = shown.TakeWhile(test => test.DelayUs.HasValue == shown[0].DelayUs.HasValue).Take(TestsBesideRanking).ToList();
        var later = shown.Skip(first.Count).GroupBy(test => test.DelayUs is null).SelectMany(kind => kind.Chunk(TestsInATable));

        var table = new Table<Place>(places)
            .Column("Rank", null, Rank)
            .Column("Receiver", null, place => Receiver(place.Receiver, ranking), Layout.Words)
            .Column("C/N needed", "dB; worst verdict and margin", place => Overall(place, ranking), Layout.Words);
        return Html.Join(
        [
            Html.Of($"<p class=\"aside\">{Explanation(ranking, all)}</p>"),
            ranking.Tests.Count == 0 ? Html.Of($"<p><b>{NotRanked}</b></p>") : Html.Empty,
            Matrix(table, first, places),
            .. later.Select(tests => Matrix(Named(places), tests, places)),
            all.Count > shown.Count
                ? Html.Of($"<p class=\"aside\">{shown.Count} of the {all.Count} tests are shown, any that was not passed first.</p>")
                : Html.Empty,
        ]);
    }

    static Table<Place> Named(IReadOnlyList<Place> places) =>
        new Table<Place>(places).Column("Receiver", null, place => Html.Of($"<b>{place.Receiver.Label}</b>"), Layout.Words);

    static string Explanation(Ranking ranking, List<ComparedTest> tests)
    {
        var results = ranking.Places.SelectMany(place => place.Receiver.Results.Values).ToList();
        var which = ranking.Tests.Count == tests.Count(test => test.DelayUs is null)
            ? "in any test"
            : $"in the tests that most of them share ({Listed(ranking.Tests)})";
        string?[] sentences =
        [
            $"Signal, unless a heading gives another: {tests[0].Conditions.SignalText}.",
            $"Criterion: {ranking.Criterion.Description}.",
            ranking.Tests.Count == 0 ? null : $"The receivers are ranked by the highest C/N that they need {which}; lower is better.",
            ranking.Places.Any(place => place.IsLevelWithPrevious) ? "≈ marks one that cannot be told from the one above it." : null,
            results.Exists(result => result.Repeats > 1) ? "Repeats are pooled, and judged as one result." : null,
            "±\u00A0gives a 95\u00A0% interval.",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    static string Listed(IReadOnlyList<ComparedTest> tests) =>
        tests.Count > TestsInATable ? Show.Count(tests.Count, "test") : string.Join("; ", tests.Select(test => test.Name));

    static Html Matrix(Table<Place> table, IEnumerable<ComparedTest> tests, IReadOnlyList<Place> places)
    {
        foreach (var test in tests)
        {
            var results = places.Select(place => place.Receiver.Results.GetValueOrDefault(test)).OfType<PooledResult>().ToList();
            var sharesLimits = results.DistinctBy(result => (result.MaxEndDb, result.MaxCnDb)).Count() == 1;
            var limits = (sharesLimits ? Limit.Of(results[0]) : [])
                .Select(limit => $"{(limit.Quantity == test.Quantity ? "" : limit.Quantity + " ")}limit {Show.Decibels(limit.MostDb)}");
            string[] lines = [test.Distinction, $"{test.Quantity}, dB", .. limits];
            var heading = string.Join(", ", lines.Prepend(test.Title).Where(line => line.Length > 0));
            Html CellOf(Place place) => Cell(test, place.Receiver.Results.GetValueOrDefault(test), sharesLimits, heading);
            table.Column(Html.Of($"{test.Title}{Small(lines)}"), null, CellOf, Layout.Words);
        }

        return Html.Of($"<div class=\"matrix\">{table.ToHtml()}</div>");
    }

    /// <summary>A phone has no room for the headings, so each cell carries its own for the style sheet to show.</summary>
    static Html Cell(ComparedTest test, PooledResult? result, bool limitsAreInHeading, string heading)
    {
        if (result is null)
        {
            return Labelled(heading, "Not tested");
        }

        var figure = Show.Estimate(result.Figure);
        var limits = Limit.Of(result);
        var margins = limitsAreInHeading
            ? limits.Where(limit => limit.MarginDb is not null)
                .Select(limit => $"{(limits.Count > 1 ? limit.Quantity + " " : "")}margin\u00A0{Show.Signed(limit.MarginDb)}")
            : limits.Select(limit => limit.ToString());
        string?[] lines =
        [
            figure is not null && result.Status != PointStatus.Ok ? Show.Status(result.Status) : null,
            result.End is not null && result.Cn is not null ? $"C/N\u00A0{Show.Estimate(result.Cn)}" : null,
            result.Note,
        ];
        var value = figure ?? (result.Status == PointStatus.Ok ? $"No {test.Quantity}" : Show.Status(result.Status));
        return Html.Join(Labelled(heading, Html.Of($"<b>{value}</b>")), Small(lines), Judged(Badges.Of(result.Verdict), margins));
    }

    static Html Overall(Place place, Ranking ranking)
    {
        var receiver = place.Receiver;
        var cn = Show.Estimate(place.Cn);
        var (figure, remark) = place switch
        {
            { Rank: null } => ("Not ranked", ranking.Tests.Count > 0 ? "lacks a C/N in a test" : null),
            { NoReception: > 0 } =>
                ("No reception", $"in {Show.Count(place.NoReception, "test")}{(cn is null ? "" : $"; otherwise {cn}")}"),
            _ => (cn, null),
        };
        var decisive = Limit.Decisive(receiver.Results.Values, result => result.Verdict, Limit.Of);
        var least = decisive is null ? null : Limit.Of(decisive).Min(limit => limit.MarginDb);
        var verdict = receiver switch
        {
            { Verdict: null, IsFinished: false } => Badges.Of("doubt", "Unfinished"),
            _ => Judged(Badges.Of(receiver.Verdict), least is null ? [] : [$"margin\u00A0{Show.Signed(least)}"]),
        };
        return Html.Join(Labelled("C/N needed, dB", Html.Of($"<b class=\"needed\">{figure}</b>")), Small([remark]), verdict);
    }

    static Html Rank(Place place) =>
        place.Rank is { } rank ? $"{(place.IsLevelWithPrevious ? "≈\u00A0" : "")}{Numbers.Format(rank)}" : null;

    /// <summary>If every rack was simulated, the page's stamp says so once.</summary>
    static Html Receiver(ComparedReceiver receiver, Ranking ranking)
    {
        var isMixed = ranking.Places.DistinctBy(place => place.Receiver.Sources[0].Session.Simulated).Count() > 1;
        return Html.Join(
        [
            Html.Of($"<b>{receiver.Label}</b>"),
            isMixed ? Badges.Rack(receiver.Sources[0]) : Html.Empty,
            .. receiver.Sources.Select(Notices.Badge),
        ]);
    }

    static Html Judged(Html badge, IEnumerable<string> margins) =>
        badge.IsEmpty ? badge : Html.Of($"<small class=\"judged\">{badge} {string.Join("; ", margins)}</small>");

    static Html Labelled(string heading, Html value) => Html.Of($"<span data-heading=\"{heading.Replace('_', ' '):plain}\">{value}</span>");

    static Html Small(IEnumerable<string?> lines) =>
        Html.Join(lines.Where(line => !string.IsNullOrEmpty(line)).Select(line => Html.Of($"<small>{line}</small>")));
}
