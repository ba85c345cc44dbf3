using static Bench.Reports.Tests.Samples;

namespace Bench.Reports.Tests;

public class BudgetTests
{
    [Fact]
    public void The_budget_gives_each_terms_source_and_size_the_coverage_factor_and_what_is_left_out()
    {
        // 0.03 and 0.04 combine to 0.05, and 0.0669 and 0.0784 to 0.103.
        var budget = new UncertaintyBudget(
            [new("Counting", "the readings' scatter", 0.03, 0.0669, 10), new("Attenuator", "its data sheet", 0.04, 0.0784)],
            ["mismatch <at> the coupler"]);

        var report = Document.Of(Session(Changed(End(), point => point with { Budget = budget })));

        report.AssertSound();
        var rows = report.Rows;
        Assert.Contains("Counting|the readings' scatter|0.030|10|0.067", rows);
        Assert.Contains("Attenuator|its data sheet|0.040|infinite|0.078", rows);
        Assert.Contains("Combined|Coverage factor k = 2.06|0.050||0.103", rows);
        Assert.Contains("mismatch <at> the coupler", report.Text);
    }

    [Fact]
    public void The_opening_gives_what_the_checks_found_and_the_whole_rack_time()
    {
        var report = Document.Of(Session(End(change: row => row with { DirectGainDb = -0.45, SystemNoiseDbc = -24, RackTimeS = 30 })));

        Assert.All(["-0.45 dB", "-24.0 dBc", "36.0 s in all"], fact => Assert.Contains(fact, report.Opening));
        Assert.DoesNotContain("Not checked", report.Opening);
    }

    [Fact]
    public void The_checks_that_were_left_out_are_given_in_words_and_once()
    {
        var report = Document.Of(Session(
            End(change: row => row with { ChecksSkipped = "relock system-noise" }),
            End(change: row => row with { ChecksSkipped = "relock" })));

        Assert.Matches("Not checked ?the spread from lock to lock; the system noise$", report.Opening);
    }

    [Fact]
    public void A_loss_of_lock_is_a_finding_with_a_mark_on_the_tolerance_curve()
    {
        var losing = Changed(
            Tolerance(), point => point.Row.DelayUs == 9 ? point with { Row = point.Row with { Status = PointStatus.LosesLock } } : point);

        var report = Document.Of(Session(losing));

        Assert.Contains("Loses lock", Document.TextOf(report.Plots.First()));
        Assert.DoesNotContain("with no figure", report.Opening);
    }

    [Fact]
    public void Repeats_and_later_references_are_drawn_with_the_thresholds()
    {
        var repeated = Changed(End(), point => point with { Repeats = [Curve(33.3, 3)], LaterReferences = [Curve(31.1, 3)] });

        var plot = Document.TextOf(Document.Of(Session(repeated)).Figure("BER against"));

        Assert.All(["After a fresh lock", "No echo, later"], legend => Assert.Contains(legend, plot));
    }

    static JobResults Changed(JobResults job, Func<PointResult, PointResult> change) =>
        job with { Points = [.. job.Points.Select(change)] };
}
