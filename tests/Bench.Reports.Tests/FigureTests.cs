using System.Xml;
using System.Xml.Linq;
using static Bench.Reports.Tests.Samples;

namespace Bench.Reports.Tests;

public class FigureTests
{
    [Fact]
    public void The_paper_has_every_figure_of_the_article()
    {
        var report = Document.Of(Paper());

        report.AssertSound();
        Assert.All(
            ["BER against", "bucket", "echo profile", "response", "Fig. 1", "Fig. 5", "Fig. 6", "Fig. 7", "Fig. 8", "Table 2"],
            name => Assert.Contains(report.Figure(name).Elements(), element => element.Name.LocalName == "svg"));
        Assert.Contains("0.92 µs", Document.TextOf(report.Figure("Fig. 5")));
        Assert.Contains("50.01 µs", Document.TextOf(report.Figure("Fig. 7")));
        Assert.Contains("13.03 µs", Document.TextOf(report.Figure("Fig. 8")));
    }

    [Fact]
    public void Both_thresholds_are_written_on_the_BER_plot()
    {
        var text = Document.TextOf(Document.Of(Session(End())).Figure("BER against"));

        Assert.Contains("31.04 dB", text);
        Assert.Contains("33.18 dB", text);
    }

    [Fact]
    public void An_error_bar_reaches_the_whole_uncertainty_each_way()
    {
        var chart = new Chart(new("x"), new("y")) { Stamp = null };
        chart.Line(null, Pen.Numbered(1, 0), [new(1, 1), new(3, 5)]);
        chart.Points(null, Pen.Numbered(0, 0), [new(2, 3, XError: 1, YError: 2)]);
        var svg = XElement.Parse(Svg.Of(chart, "", Svg.HalfWidth).ToString());

        // The line runs between the corners of the box that the bars should just fill.
        Assert.Equal(Extent("rgb(213,94,0)"), Extent("rgb(0,114,178)"), (line, bars) => Math.Abs(line - bars) < 1.5);

        double[] Extent(string colour)
        {
            var points = svg.Descendants().Where(shape => shape.Attribute("style")?.Value.Contains($"stroke:{colour}") == true)
                .Attributes("points").SelectMany(list => list.Value.Split(' '))
                .Select(point => Array.ConvertAll(point.Split(','), XmlConvert.ToDouble)).ToList();
            return [points.Min(xy => xy[0]), points.Max(xy => xy[0]), points.Min(xy => xy[1]), points.Max(xy => xy[1])];
        }
    }

    [Fact]
    public void The_distance_between_the_thresholds_is_called_the_END_only_if_no_correction_separates_them()
    {
        var plain = Document.TextOf(Document.Of(Session(End())).Figure("BER against"));
        var drifted = Document.TextOf(Document.Of(Session(End(change: row => row with { EndDirectDb = 2.3 }))).Figure("BER against"));

        Assert.Contains("ENDdirect 2.14 dB", plain);
        Assert.DoesNotContain("ENDdirect 2.14 dB", drifted);
        Assert.Contains("shows ENDdirect: 2.30 dB, after correction", drifted);
    }

    [Fact]
    public void The_bucket_says_when_the_split_is_the_models()
    {
        const string Split = "model's proportion";

        Assert.Contains(Split, Document.Of(Session(End())).Text);
        Assert.DoesNotContain(Split, Document.Of(Session(End(change: row => row with { M = 0.0036, R = 0.0013 }))).Text);
    }

    [Fact]
    public void Every_plot_of_a_simulated_run_is_marked_and_none_of_a_real_one()
    {
        var real = Paper() with { Simulated = false, Instruments = [] };

        Assert.All(Document.Of(Paper()).Plots, plot => Assert.Contains("SIMULATED", plot.Value));
        Assert.All(Document.Of(real, Paper()).Plots, plot => Assert.Contains("SIMULATED: B", plot.Value));
        Assert.DoesNotContain("simulated", Document.Of(real).Text, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Compared_sessions_share_their_plots()
    {
        var other = Paper() with { Plan = Paper().Plan with { Device = "Receiver 8" } };
        var report = Document.Of(Paper(), other);

        report.AssertSound();
        Assert.Single(report.FigureTitles, title => title.Contains("Fig. 1", StringComparison.Ordinal));
        Assert.Contains("A: Receiver 7", report.Figure("Fig. 1").Value);
        Assert.Contains("B: Receiver 8", report.Figure("Fig. 1").Value);
    }

    [Fact]
    public void A_sweep_is_plotted_against_what_was_swept()
    {
        int[] steps = [1, 2, 3, 4];

        Assert.Contains("ENDtotal against echo delay", Titles(steps.Select(i => End(EchoProfile.Of(new Echo(new(5 * i), new(-20)))))));
        Assert.Contains("ENDtotal against echo level", Titles(steps.Select(i => End(EchoProfile.Of(new Echo(new(5), new(-5 * i)))))));
        Assert.Contains("ENDtotal against frequency", Titles(steps.Select(i => End(change: row => row with { FrequencyMhz = 200 * i }))));
        Assert.Contains("ENDtotal against point", Titles(steps.Select(_ => End())));
        Assert.Contains("ENDtotal side by side", Titles([End(), End(BuiltInEchoes.Find("0db"))]));

        static IReadOnlyList<string> Titles(IEnumerable<JobResults> jobs) => Document.Of(Session([.. jobs])).FigureTitles;
    }
}
