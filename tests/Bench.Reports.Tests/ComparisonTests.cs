using System.Text.RegularExpressions;
using System.Xml.Linq;
using static Bench.Reports.Tests.Samples;

namespace Bench.Reports.Tests;

public partial class ComparisonTests
{
    static readonly EchoProfile Weak = new("weak", [new(new(2), new(-12))]);

    [Fact]
    public void Only_the_repeats_own_counting_averages_down()
    {
        // Each has 0.04 of its own and 0.03 in common. Four leave 0.04/2 and all of the 0.03.
        var result = Pooled(Measured(2.70), Measured(2.71), Measured(2.71), Measured(2.72));

        Assert.Equal(4, result.Repeats);
        Assert.Equal(2.71, result.End!.Value.Value, 1e-9);
        Assert.Equal(Math.Sqrt((0.02 * 0.02) + (0.03 * 0.03)), result.End.Value.U95, 1e-9);

        // The C/N has 0.12 more, from the meter, which no number of repeats reduces.
        Assert.Equal(Math.Sqrt((0.02 * 0.02) + (0.03 * 0.03) + (0.12 * 0.12)), result.Cn!.Value.U95, 1e-9);
        Assert.Null(result.Note);
    }

    [Fact]
    public void Repeats_that_disagree_get_an_interval_that_covers_both()
    {
        var result = Pooled(Measured(2.7), Measured(3.2));

        Assert.InRange(result.End!.Value.U95, 0.25 + 0.05, 1);
        Assert.Equal("the repeats disagree", result.Note);
    }

    [Theory]
    [InlineData(PointStatus.NoReception, Verdict.Fail, Verdict.Fail)]
    [InlineData(PointStatus.Failed, Verdict.Inconclusive, Verdict.Inconclusive)]
    public void A_good_repeat_does_not_hide_one_with_no_figure(PointStatus status, Verdict ofRepeat, Verdict expected)
    {
        var result = Pooled(Measured(2.7, limit: 3), End(change: row => Bare(row, status) with { Verdict = ofRepeat, MaxEndDb = 3 }));

        Assert.Equal(expected, result.Verdict);
        Assert.Equal("in 1 of 2 repeats", result.Note);
    }

    [Fact]
    public void A_mean_within_the_limit_does_not_pass_if_a_repeat_failed() => Assert.Equal(
        Verdict.Inconclusive, Pooled([.. Enumerable.Repeat(Measured(2.7, limit: 3), 30), Measured(3.1, limit: 3)]).Verdict);

    [Fact]
    public void Tests_are_matched_by_their_echoes_and_signal_and_not_by_name_or_position()
    {
        var renamed = new EchoProfile("mine.csv", [.. BuiltInEchoes.Table2.Echoes.Reverse()]);
        var edited = Weak with { Echoes = [new(new(2), new(-13))] };

        var comparison = ReceiverComparison.Of(
            [Device("a", End(), End(Weak), At(474, End())), Device("b", End(edited), End(renamed))]);

        Assert.Equal(
            ["DTG long echo, 666 MHz", "weak (version 1), 666 MHz", "DTG long echo, 474 MHz", "weak (version 2), 666 MHz"],
            comparison.Tests.Select(test => test.Name.Replace('\u00A0', ' ')));
        Assert.Equal([2, 1, 1, 1], comparison.Tests.Select(test => comparison.Receivers.Count(one => one.Results.ContainsKey(test))));
    }

    [Fact]
    public void Receivers_are_ranked_by_the_CN_that_they_need_and_not_by_their_END()
    {
        var report = Document.Of(
            Device("a", Measured(1, 19, echoes: Weak, limit: 3), Measured(2.7, 19, limit: 3)),
            Device("b", Measured(1.2, 18, echoes: Weak, limit: 3), Measured(3.2, 18, limit: 3)),
            Device("c", Measured(1, 19, echoes: Weak, limit: 3), Measured(2.8, 19, limit: 3)));

        report.AssertSound();
        Assert.EndsWith("|DTG long echoENDtotal, dB limit 3.00", report.Rows[0]);
        Assert.StartsWith("1|B: b|21.20 ± 0.13 Fail margin -0.20|", report.Rows[1]);
        Assert.EndsWith("|3.20 ± 0.05 C/N 21.20 ± 0.13 Fail margin -0.20", report.Rows[1]);
        Assert.StartsWith("2|A: a|21.70 ± 0.13 Pass margin +0.30|", report.Rows[2]);
        Assert.StartsWith("≈ 3|C: c|21.80", report.Rows[3]);
    }

    [Fact]
    public void A_receiver_gains_no_rank_from_a_test_that_it_missed_or_could_not_receive()
    {
        var ranking = ReceiverComparison.Of(
        [
            Device("deaf", Measured(1, 15, echoes: Weak), End(change: row => Bare(row, PointStatus.NoReception))),
            Device("missed", Measured(1, 14, echoes: Weak)),
            Device("sound", Measured(1, 19, echoes: Weak), Measured(2.7, 19)),
        ]).Rankings.Single();

        Assert.Equal([("sound", 1), ("deaf", 2), ("missed", null)], ranking.Places.Select(place => (place.Receiver.Name, place.Rank)));
    }

    [Fact]
    public void Receivers_with_no_CN_do_not_stop_the_others_from_being_ranked()
    {
        var ranking = ReceiverComparison.Of(
            [Device("a", End()), Device("b", End()), Device("c", Measured(2.8)), Device("d", Measured(2.7))]).Rankings.Single();

        Assert.Equal(["d", "c"], ranking.Places.Where(place => place.Rank is not null).Select(place => place.Receiver.Name));
    }

    [Fact]
    public void Sessions_with_no_test_in_common_are_not_ranked() =>
        Assert.Contains("not ranked", Document.Of(Device("a", Measured(2.7)), Device("b", Measured(1, echoes: Weak))).Opening);

    [Fact]
    public void Different_limits_are_given_in_each_cell()
    {
        var opening = Document.Of(Device("a", Measured(2.7, limit: 3)), Device("b", Measured(2.7, limit: 2.5))).Opening;

        Assert.Contains("Pass ENDtotal limit 3.00 dB, margin +0.30 dB", opening);
        Assert.Contains("Fail ENDtotal limit 2.50 dB, margin -0.20 dB", opening);
    }

    [Fact]
    public void One_devices_sessions_share_a_row_only_if_they_share_no_test()
    {
        IEnumerable<string> Rows(JobResults second) => ReceiverComparison
            .Of([Device("box", End()) with { Name = "mon" }, Device("box", second) with { Name = "tue" }])
            .Receivers.Select(one => one.Label);

        Assert.Equal(["A+B: box"], Rows(End(Weak)));
        Assert.Equal(["A: mon", "B: tue"], Rows(End()));
    }

    [Fact]
    public void An_unfinished_receiver_has_not_passed()
    {
        var passed = Device("a", Measured(2.7, limit: 3));

        var receivers = ReceiverComparison.Of([passed, passed with { State = SessionState.Interrupted }]).Receivers;

        Assert.Equal([Verdict.Pass, null], receivers.Select(receiver => receiver.Verdict));
    }

    [Fact]
    public void Thirty_receivers_keep_their_order_their_notes_their_labels_and_their_own_colours()
    {
        var names = Enumerable.Range(1, 30).Select(i => $"rx{i}").ToList();
        var report = Document.Of([.. names.Order(StringComparer.Ordinal).Select(name => Device(name, Measured(2.7), Tolerance()))]);

        report.AssertSound();
        var sessions = report.Rows.Where(row => row.Contains("Notes on", StringComparison.Ordinal));
        Assert.Equal(names.Select(name => $"Notes on {name}"), sessions.Select(row => row.Split('|')[^1]));
        Assert.Equal(names, Labels(report.Figure("DTG long echo")));
        var panels = report.Body.Descendants("figure").Where(figure => figure.Value.Contains("Fig. 1", StringComparison.Ordinal)).ToList();
        Assert.Equal(names, panels.SelectMany(Labels));
        Assert.All(panels, panel => Assert.Equal(Labels(panel).Count(), ColoursOfMarks(panel).Count()));
    }

    static IEnumerable<string> Labels(XElement figure) => ReceiverName().Matches(figure.Value).Select(name => name.Value).Distinct();

    static IEnumerable<string> ColoursOfMarks(XElement figure) => figure.Descendants()
        .Where(shape => shape.Name.LocalName is "polygon" or "ellipse" or "rect" && shape.Attribute("style") is not null)
        .Select(shape => Stroke().Match((string)shape.Attribute("style")!).Value).Where(colour => colour.Length > 0).Distinct();

    static PooledResult Pooled(params IReadOnlyList<JobResults> repeats) =>
        ReceiverComparison.Of([Session(repeats)]).Receivers.Single().Results.Values.Single();

    static SessionSummary Device(string name, params IReadOnlyList<JobResults> jobs) =>
        Session(jobs) with { Plan = Session(jobs).Plan with { Device = name, Notes = $"Notes on {name}" } };

    static JobResults Measured(double end, double cnRef = 19, EchoProfile? echoes = null, double? limit = null)
    {
        var job = End(echoes, row => row with
        {
            EndTotalDb = end,
            EndU95Db = 0.05,
            CnRefDb = cnRef,
            CnDb = cnRef + end,
            CnU95Db = 0.13,
            MaxEndDb = limit,
            Verdict = limit is null ? null : end < limit ? Verdict.Pass : Verdict.Fail,
        });
        return job with { Points = [job.Points[0] with { Budget = new([], []) { OwnCountingU95Db = 0.04 } }] };
    }

    [GeneratedRegex("rx[0-9]+")]
    private static partial Regex ReceiverName();

    [GeneratedRegex(@"stroke:rgb\([0-9,]+\)")]
    private static partial Regex Stroke();
}
