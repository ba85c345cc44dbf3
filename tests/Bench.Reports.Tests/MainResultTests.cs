using System.Globalization;
using static Bench.Reports.Tests.Samples;

namespace Bench.Reports.Tests;

public class MainResultTests
{
    [Fact]
    public void It_opens_with_the_END_its_uncertainty_the_verdict_the_device_and_the_rack()
    {
        var opening = Document.Of(Session(End(change: row => row with { Verdict = Verdict.Pass }))).Opening;

        Assert.Contains("ENDtotal for DTG long echo 2.71 ± 0.06 dB", opening);
        Assert.Contains("ENDdirect2.14 ± 0.06 dB", opening);
        Assert.Contains("Pass", opening);
        Assert.Contains("Receiver 7", opening);
        Assert.Contains("Simulated rack", opening);
    }

    [Fact]
    public void An_unfinished_run_never_opens_with_a_pass()
    {
        var session = Session(End(change: row => row with { Verdict = Verdict.Pass }));
        foreach (var state in Enum.GetValues<SessionState>())
        {
            var report = Document.Of(session with { State = state });

            Assert.Equal(state == SessionState.Complete, report.Opening.Contains("Pass", StringComparison.Ordinal));
            Assert.Equal(state == SessionState.Running, report.Html.Contains("http-equiv=\"refresh\"", StringComparison.Ordinal));
        }
    }

    [Fact]
    public void A_failed_run_says_why_before_anything_else()
    {
        var session = Session();
        var report = Document.Of(
            session with { State = SessionState.Failed, Results = session.Results with { Errors = ["No reply in 2 s"] } });

        Assert.Contains("No reply in 2 s", report.Body.Element("main")!.Elements().First().Value);
        Assert.Contains("No results", report.Opening);
    }

    [Fact]
    public void A_run_that_gave_up_also_says_what_its_last_point_failed_of()
    {
        var session = Session(End(), End(change: row => Bare(row, PointStatus.Failed) with { Note = "No reply in 2 s" }));
        var report = Document.Of(session with { State = SessionState.Failed });

        Assert.Contains("No reply in 2 s", report.WithClass("banner bad").Single().Value);
    }

    [Fact]
    public void A_result_on_another_signal_than_the_openings_names_it()
    {
        var report = Document.Of(Session(End(), At(474, Tolerance())));

        Assert.Contains("Echo tolerance: 2K 64-QAM 2/3, guard 1/32, 474 MHz", report.Text);
        Assert.Contains("474 MHz, -40 dBm The largest tolerable echo", report.Text);
    }

    [Fact]
    public void Of_many_points_it_opens_with_the_worst_and_counts_those_with_no_figure()
    {
        var opening = Document.Of(Session(
            End(change: row => row with { Point = 1, EndTotalDb = 1.5 }),
            End(change: row => row with { Point = 2, EndTotalDb = 3.25 }),
            End(change: row => Bare(row with { Point = 3 }, PointStatus.Failed)))).Opening;

        Assert.Contains("3.25 ± 0.06 dB This is point 2, the worst of 3, of which 1 gave no figure.", opening);
    }

    [Fact]
    public void No_reception_is_worse_than_any_figure() => Assert.Contains(
        "ENDtotal for DTG long echo No reception",
        Document.Of(Session(End(), End(change: row => Bare(row, PointStatus.NoReception)))).Opening);

    [Fact]
    public void With_no_END_total_the_figure_is_called_END_direct() => Assert.Contains(
        "ENDdirect for DTG long echo 2.14", Document.Of(Session(End(change: row => row with { EndTotalDb = null }))).Opening);

    [Fact]
    public void A_single_echo_of_an_unfinished_multi_echo_is_not_taken_for_the_whole()
    {
        var job = MultiEcho();

        Assert.Contains("ENDtotal for DTG long echo 2.71", Document.Of(Session(job)).Opening);
        Assert.DoesNotContain("ENDtotal for", Document.Of(Session(job with { Points = [.. job.Points.Take(3)], Findings = [] })).Opening);
    }

    [Fact]
    public void A_limit_that_another_procedure_failed_is_traced_to_its_point()
    {
        var reference = CnRef().Points[0];
        var failed = CnRef() with { Points = [reference with { Row = reference.Row with { Point = 7, Verdict = Verdict.Fail } }] };

        Assert.Contains("1 fail (point 7)", Document.Of(Session(End(), failed)).Opening);
    }

    [Fact]
    public void The_live_view_says_when_it_was_written_since_a_killed_run_leaves_it_standing()
    {
        var clock = new VirtualClock();
        var report = new Document(HtmlReport.Render([Session(End()) with { State = SessionState.Running }], clock));

        Assert.Contains(clock.GetLocalNow().ToString("'written at' yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture), report.Text);
    }

    [Fact]
    public void The_prediction_gives_the_articles_table_2()
    {
        var report = new Document(HtmlReport.RenderPrediction(Model, BuiltInEchoes.Table2));

        report.AssertSound();
        Assert.Contains("Predicted, not measured ENDtotal for DTG long echo 2.71 dB", report.Opening);
        Assert.Contains("14 -22.00 0.000398 0.000059", report.Text);
        Assert.Contains("75 -28.00 0.001585 0.000000", report.Text);
    }

    [Fact]
    public void Every_built_in_profile_can_be_predicted()
    {
        foreach (var (profile, _) in BuiltInEchoes.All)
        {
            new Document(HtmlReport.RenderPrediction(Model, profile)).AssertSound();
        }

        Assert.Contains(
            "outside what the article tested", new Document(HtmlReport.RenderPrediction(Model, BuiltInEchoes.Find("p1")!)).Text);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void It_reads_the_same_in_every_culture(string culture)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var expected = HtmlReport.Render([Paper()]);
        CultureInfo.CurrentCulture = new(culture);

        Assert.Equal(expected, HtmlReport.Render([Paper()]));
    }
}
