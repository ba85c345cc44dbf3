using static Bench.Reports.Tests.Samples;

namespace Bench.Reports.Tests;

public class CriterionTests
{
    static readonly Criterion Packets = Criterion.Parse("per:1e-2");

    [Fact]
    public void A_report_by_packets_names_its_criterion_in_each_measured_plot_and_never_says_BER()
    {
        var report = Document.Of(Session([.. Paper().Results.Jobs.Select(ByPackets)]));

        report.AssertSound();
        Assert.DoesNotMatch("BER|Viterbi|bit error", report.Text);
        Assert.Contains("packet error ratio 1e-2", report.Opening);
        Assert.All(
            ["Packet error ratio against", "bucket", "Fig. 1", "Fig. 5", "Fig. 6", "Fig. 7", "Fig. 8", "Table 2"],
            name => Assert.Contains("Criterion: packet error ratio 1e-2", Document.TextOf(report.Figure(name))));
        Assert.Contains("where the packet error ratio is 10⁻²", report.Text);
    }

    [Fact]
    public void Sessions_by_different_criteria_are_neither_ranked_nor_drawn_together()
    {
        var report = Document.Of(Session(End(), Tolerance()), Session(ByPackets(End()), ByPackets(Tolerance())) with { Name = "other" });

        report.AssertSound();
        Assert.Contains("use different criteria", report.Opening);
        Assert.DoesNotContain(report.Rows, row => row.StartsWith("Rank", StringComparison.Ordinal));
        Assert.Equal(2, report.FigureTitles.Count(title => title.Contains("Fig. 1")));
        Assert.DoesNotContain(report.Plots.Select(Document.TextOf), plot => plot.Contains("A: ") && plot.Contains("B: "));
    }

    [Theory]
    [InlineData(null, "2.71", "BER 2e-4")]
    [InlineData(Verdict.Fail, "5.00", "packet error ratio 1e-2")]
    public void The_headline_is_the_worst_by_one_criterion_which_is_that_of_a_failed_limit(Verdict? verdict, string end, string criterion)
    {
        var larger = ByPackets(End(change: row => row with { Point = 2, EndTotalDb = 5, Verdict = verdict }));

        var report = Document.Of(Session(End(), larger));

        Assert.StartsWith(end, Document.TextOf(report.WithClass("figure").Single()));
        Assert.Contains($"Its criterion is {criterion}", report.Opening);
        Assert.DoesNotContain("the worst of", report.Opening);
    }

    static JobResults ByPackets(JobResults job) => job with
    {
        Points = [.. job.Points.Select(point => point with
        {
            Criterion = Packets,
            Row = point.Row with { Criterion = Packets.ToString() },
            Curve = InPackets(point.Curve),
            Reference = InPackets(point.Reference!),
        })],
    };

    static BerCurve InPackets(BerCurve curve) => curve with
    {
        Readings = [.. curve.Readings.Select(
            reading => reading with { Ber = null, BadPackets = (long)(reading.Ber!.Value * 800_000), Packets = 16_000 })],
    };
}
