using CsCheck;
using static Bench.Reports.Tests.Samples;

namespace Bench.Reports.Tests;

public class HardInputTests
{
    const int HalfAMegabyte = 500_000;

    static readonly string[] Awkward = ["<script>", "</svg>", "\"", "'", "&", "]]>", "_{", "^{", "}", "END_total", "µ", "😀", " "];

    [Fact]
    public void Every_status_of_every_procedure_makes_a_page_with_no_figures_to_go_on()
    {
        var none = new BerCurve([], null);
        foreach (var status in Enum.GetValues<PointStatus>())
        {
            var session = Session([.. Paper().Results.Jobs.Select(job => job with
            {
                Points = [.. job.Points.Take(2)
                    .Select(point => new PointResult(Bare(point.Row, status), point.Knob, point.Echoes, none, null))],
                Findings = [],
            })]);

            Document.Of(session).AssertSound();
            Document.Of(session, Session(), Session(End())).AssertSound();
        }
    }

    [Fact]
    public void Any_text_stays_text() => Gen.Int[0, Awkward.Length - 1].Array[1, 12]
        .Select(picks => string.Concat(picks.Select(pick => Awkward[pick]))).Seeded().Sample(
            text =>
            {
                var plain = Session(End(BuiltInEchoes.Table2 with { Name = text }, row => row with { Note = text }), End());
                var session = plain with
                {
                    Name = text,
                    Plan = plain.Plan with { Name = text, Device = text, Notes = text },
                    Instruments = [new(new(Role.Receiver, text, text), text, [text], false)],
                    Settings = new Dictionary<string, string> { [text] = text },
                    Results = plain.Results with { Warnings = [text], Errors = [text], RecoveredFaults = [text] },
                };
                foreach (var report in new[] { Document.Of(session), Document.Of(session, plain) })
                {
                    report.AssertSound();
                    Assert.DoesNotContain("<script", report.Html);
                    Assert.Contains(text.Replace("END_total", "ENDtotal", StringComparison.Ordinal), report.Body.Value);
                }
            },
            iter: 20);

    [Fact]
    public void Characters_that_XML_forbids_do_not_stop_a_plot()
    {
        var session = Session(End()) with { Name = "bell\a \ud83d \uffff" };

        Assert.Contains("<svg", HtmlReport.Render([session, session]));
    }

    [Fact]
    public void A_sweep_of_thousands_stays_small_and_keeps_its_one_failure()
    {
        var jobs = Enumerable.Range(1, 3000).Select(i => End(
            EchoProfile.Of(new Echo(new(i / 50.0), new(-25))),
            row => row with { Point = i, Verdict = i == 2777 ? Verdict.Fail : Verdict.Pass }));
        var report = Document.Of(Session([.. jobs]));

        report.AssertSound();
        Assert.InRange(report.Html.Length, 0, HalfAMegabyte);
        Assert.Contains("500 of the 3000 rows", report.Text);
        Assert.Single(report.Body.Descendants("tr"), row => row.Value.Contains("Fail", StringComparison.Ordinal));
    }

    [Fact]
    public void A_long_table_is_folded_only_if_no_row_failed()
    {
        var job = EchoNoise();
        var failed = job.Points[0] with { Row = Bare(job.Points[0].Row, PointStatus.Failed) };

        Assert.Contains("100 rows", Document.Of(Session(job)).Body.Descendants("summary").Select(Document.TextOf));
        Assert.DoesNotContain("101 rows", Document.Of(Session(job with { Points = [.. job.Points, failed] })).Text);
    }

    [Fact]
    public void Two_hundred_thousand_readings_stay_small()
    {
        var job = End();
        var point = job.Points[0] with { Curve = Curve(33.18, 100_000), Reference = Curve(31.04, 100_000) };

        Assert.InRange(Document.Of(Session(job with { Points = [point] })).Html.Length, 0, HalfAMegabyte);
    }

    [Fact]
    public void A_fault_that_repeats_is_listed_once()
    {
        var session = Session(End());
        var results = session.Results with { RecoveredFaults = [.. Enumerable.Repeat("Timed out", 900)] };
        var report = Document.Of(session with { Results = results });

        Assert.Equal("Timed out (900 times)", Assert.Single(report.Body.Descendants("li")).Value);
        Assert.Contains("900 recovered faults", report.Opening);
    }
}
