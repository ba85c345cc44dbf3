namespace Bench.Reports;

/// <summary>The C/N that each receiver needs. Each has a named row, so a plot takes any number of receivers.</summary>
internal static class ComparisonFigures
{
    public const string Heading = "The C/N that each receiver needs";

    const int MostTestsDrawn = 11;

    public static Html Of(ReceiverComparison comparison) => Html.Join(comparison.Rankings.Select(ranking => Of(ranking, comparison.Tests)));

    static Html Of(Ranking ranking, IReadOnlyList<ComparedTest> all)
    {
        var receivers = ranking.Places.Select(place => place.Receiver).ToList();
        var tests = all.Where(test => test.Criterion == ranking.Criterion && test.DelayUs is null
            && receivers.Count(receiver => receiver.Results.ContainsKey(test)) > 1).ToList();
        var overall = ranking.Tests.Count < 2 ? null : Draw(
            "The highest C/N in any ranked test", "C/N", ranking.Criterion, null,
            [.. ranking.Places.Where(place => place.Rank is not null).Select(place => new Row(
                place.Receiver, place.NoReception == 0 ? place.Cn : null))]);
        var figures = Figure.Row([overall, .. tests.Take(MostTestsDrawn).Select(test => Of(test, receivers))]);
        var cut = tests.Count > MostTestsDrawn ? $" Only the first {MostTestsDrawn} of the tests are drawn." : "";
        return figures.IsEmpty ? figures : Html.Of($"<p class=\"aside\">The best receiver is at the top. {Figure.Bars}{cut}</p>{figures}");
    }

    /// <summary>Where no C/N was measured, the ENDs are all that can be drawn.</summary>
    static Figure? Of(ComparedTest test, List<ComparedReceiver> receivers)
    {
        var results = receivers.Where(receiver => receiver.Results.ContainsKey(test))
            .Select(receiver => (Receiver: receiver, Result: receiver.Results[test])).ToList();
        var hasCn = results.Exists(one => one.Result.Cn is not null);
        var limits = results.Select(one => hasCn ? one.Result.MaxCnDb : one.Result.MaxEndDb).Distinct().ToList();
        var rows = results.Select(one => new Row(one.Receiver, hasCn ? one.Result.Cn : one.Result.Figure))
            .OrderBy(row => row.Figure?.Value ?? double.MaxValue);
        return Draw(test.Name, hasCn ? "C/N" : test.Quantity, test.Criterion, limits is [var shared] ? shared : null, [.. rows]);
    }

    static Figure? Draw(string title, string quantity, Criterion criterion, double? limit, List<Row> rows)
    {
        var chart = new Chart(
            new($"{quantity} at the threshold (dB)") { LeastSpan = 1 }, new("") { Rows = rows.ConvertAll(row => row.Receiver.Label) })
        {
            Stamp = Source.Stamp(rows.SelectMany(row => row.Receiver.Sources)),
            Criterion = criterion,
        };
        chart.Points(null, Pen.Numbered(0, 0), rows.Select((row, i) => new Mark(row.Figure?.Value ?? double.NaN, i, row.Figure?.U95 ?? 0)));
        chart.RuleAtX(limit ?? double.NaN, "Limit");
        var lacksFigures = rows.Exists(row => row.Figure is null);
        return Figure.Of(title, chart, lacksFigures ? "A row with no mark has no figure: the table says why." : null);
    }

    sealed record Row(ComparedReceiver Receiver, Estimate? Figure);
}
