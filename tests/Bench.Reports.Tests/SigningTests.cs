using static Bench.Reports.Tests.Samples;

namespace Bench.Reports.Tests;

public class SigningTests
{
    [Fact]
    public void It_names_the_lab_the_customer_and_the_operator_and_has_a_place_to_sign()
    {
        var report = Document.Of(With("Report:Lab=RF Lab", "Report:Operator=Op 2", "Report:Customer=Größe & Co", "Report:Number=R7"));

        Assert.Contains("Report numberR7 CustomerGröße & Co LaboratoryRF Lab OperatorOp 2", report.Printed);
        Assert.Matches("Op 2Measured by.*Signature.*Date.*Approved by.*Signature.*Date", report.Printed);
        Assert.Contains("@top-left { content: \"Report\\20 R7\"", report.Html);
        Assert.DoesNotContain("Signature", Document.Of(With() with { State = SessionState.Running }).Text);
    }

    // The session was measured on 2026-03-02.
    [Theory]
    [InlineData("Date=2025-03-02", null)]
    [InlineData("Date=2025-03-01", "calibration ran out on 2026-03-01")]
    [InlineData("Due=2026-03-02", null)]
    [InlineData("Due=2026-03-01", "calibration ran out on 2026-03-01")]
    [InlineData("Date=2026-03-03", "is later than the measurement")]
    [InlineData("Certificate=K-1", null)]
    public void A_calibration_is_flagged_at_the_top_only_if_it_did_not_cover_the_measurement(string setting, string? flag)
    {
        var report = Document.Of(With($"Report:Calibration:NoiseAttenuator:{setting}"));

        Assert.Equal(flag is not null, report.Text.Contains("Not valid", StringComparison.Ordinal));
        Assert.Equal(flag is not null, report.WithClass("banner doubt").Any());
        Assert.Contains(flag ?? "", report.Body.Element("main")!.Elements().First().Value);
        Assert.Contains(setting.Split('=')[1], report.Rows.Single(row => row.StartsWith("Noise attenuator", StringComparison.Ordinal)));
    }

    [Fact]
    public void One_generator_has_one_calibration_and_an_instrument_that_was_not_used_has_none()
    {
        InstrumentInfo Generator(Role role) => new(new(role, "rs-sfu", "SIM::generator"), "SFU", [], true);
        var session = With("Report:Calibration:Modulator:Date=2026-01-05", "Report:Calibration:PowerMeter:Due=2020-01-01");

        var report = Document.Of(session with { Instruments = [Generator(Role.Modulator), Generator(Role.EchoSimulator)] });

        Assert.Equal(2, report.Rows.Count(row => row.EndsWith("2026-01-05, valid to 2027-01-05", StringComparison.Ordinal)));
        Assert.DoesNotContain("ran out", report.Text);
    }

    [Fact]
    public void Each_verdict_stands_beside_its_limit_and_its_margin()
    {
        JobResults Judged(int point, double end, double limit, Verdict verdict) => End(change: row => row with
        {
            Point = point,
            EndTotalDb = end,
            MaxEndDb = limit,
            EndMarginDb = limit - end,
            Verdict = verdict,
        });

        var report = Document.Of(
            Session(Judged(1, 2.62, 3, Verdict.Pass), Judged(2, 0.82, 0.5, Verdict.Fail), Judged(3, 8.8, 10, Verdict.Pass)));

        Assert.Contains("Fail ENDtotal limit 0.50 dB, margin -0.32 dB", report.Opening);
        Assert.All(
            ["|3.00|+0.38|Pass", "|0.50|-0.32|Fail", "|10.00|+1.20|Pass"], cells => Assert.Single(report.Rows, row => row.Contains(cells)));
    }

    [Fact]
    public void Every_profile_is_listed_with_its_echoes()
    {
        var hillside = new EchoProfile("hillside.csv", [new(new(1.5), new(-14), 90), new(new(18), new(-26))]);

        var rows = Document.Of(Session(End(), End(hillside), End(hillside))).Rows;

        Assert.Single(rows, "hillside.csv|-14 dB at 1.5 µs and 90°, -26 dB at 18 µs");
        Assert.Single(rows, row => row.StartsWith("DTG long echo (table2)|-9 dB at 5 µs, -22 dB at 14 µs", StringComparison.Ordinal));
    }

    [Fact]
    public void Settings_that_are_defaults_or_were_not_used_are_not_printed()
    {
        var report = Document.Of(With(
            "Search:Gate=2s", "Search:Checks=auto", "Search:UncertaintyDb=0.3",
            "Rack:Receiver:Resource=TCPIP::localhost::INSTR", "Rack:Receiver:Serial:Parity=odd",
            "Rack:PowerMeter:Resource=ASRL3::INSTR", "Rack:PowerMeter:Serial:Parity=even"));

        Assert.All(["Gate 2s", "Parity even"], setting => Assert.Contains(setting, report.Printed));
        Assert.All(["Checks", "UncertaintyDb", "Parity odd"], setting => Assert.DoesNotContain(setting, report.Printed));
        Assert.Contains("Checks auto", report.Text);
    }

    [Fact]
    public void It_uses_no_inner_names_outside_the_list_of_profiles()
    {
        var job = End();
        UncertaintyBudget budget = new([new("Attenuator", "Budget:AttenuatorDb", 0.02, 0.04)], ["its linearity (give Budget:MeterDb)"]);

        var printed = Document.Of(Session(job with { Points = [job.Points[0] with { Budget = budget }] })).Printed;

        Assert.DoesNotMatch(@"(?<!\()table2|Budget:|Threshold|\bend\b", printed);
    }

    static SessionSummary With(params string[] settings) =>
        Session(End()) with { Settings = settings.Select(setting => setting.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]) };
}
