using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Bench.Cli.Tests;

public sealed class ReportCommandTests : IDisposable
{
    readonly Workbench bench = new();

    [Fact]
    public async Task A_lost_report_is_made_again_from_the_journal_as_it_was()
    {
        await RunAsync("run end --seed 1 --out night");
        var original = Read("night/report.html");
        File.Delete(bench.PathOf("night/report.html"));

        await RunAsync("report night");

        Assert.Equal(original, Read("night/report.html"));
    }

    [Fact]
    public async Task A_journal_under_another_name_leaves_its_neighbours_report_alone()
    {
        await RunAsync("run end --seed 1 --out night");
        File.Copy(bench.PathOf("night/session.jsonl"), bench.PathOf("night/copy.jsonl"));
        bench.Write("night/report.html", "mine");

        await RunAsync("report night/copy.jsonl");

        Assert.Equal("mine", Read("night/report.html"));
        Assert.Contains("<svg", Read("night/copy.jsonl.html"));
    }

    [Fact]
    public async Task Several_receivers_are_compared_whether_or_not_the_shell_expands_a_wildcard()
    {
        await RunAsync("run end --seed 1 --out tuners/a --device Alpha");
        await RunAsync("run end --seed 2 --out tuners/b --device Beta --set Simulator:CnRefDb=20");

        await RunAsync("report tuners/a tuners/b tuners/a");
        await RunAsync("report tuners/* -o wild.html");

        Assert.Contains("2 sessions compared", Read("comparison.html"));
        Assert.Contains("B: Beta", Read("comparison.html"));
        Assert.Equal(Read("comparison.html"), Read("wild.html"));
    }

    [Fact]
    public async Task A_journal_that_just_ends_is_reported_as_unfinished()
    {
        await RunAsync("run end --seed 1 --out night");
        var lines = File.ReadAllLines(bench.PathOf("night/session.jsonl"));
        File.WriteAllLines(bench.PathOf("night/session.jsonl"), lines[..(lines.Length / 2)]);

        var outcome = await RunAsync("report night");

        Assert.Contains("incomplete session", outcome.Errors);
        Assert.Contains("This run did not finish", Read("night/report.html"));
    }

    [Fact]
    public async Task A_running_sessions_live_view_is_left_alone()
    {
        await RunAsync("run end --seed 1 --out night");
        bench.Write("night/report.html", "live");
        using var run = SessionFolder.Reopen(bench.PathOf("night/session.jsonl"));

        Assert.Equal(2, (await bench.RunAsync("report night")).ExitCode);
        await RunAsync("report night -o so-far.html");

        Assert.Equal("live", Read("night/report.html"));
    }

    [Fact]
    public async Task Each_plot_can_be_had_as_a_file_that_stands_alone()
    {
        await RunAsync("run end --seed 1 --out night");

        await RunAsync("report night --plots figures");

        var files = Directory.GetFiles(bench.PathOf("figures")).Order().ToList();
        Assert.Equal(
            ["01-ber-against-attenuation", "02-the-noise-bucket-pooles-fig-2", "03-the-echo-profile", "04-the-channels-response"],
            files.Select(Path.GetFileNameWithoutExtension));
        Assert.All(files, file => Assert.Contains("SIMULATED", XElement.Load(file).Value));
    }

    [Fact]
    public async Task A_fault_that_never_ended_is_not_recovered_and_the_unsafe_rack_comes_first_until_a_resume_mends_it()
    {
        var run = await bench.RunAsync(
            "run end --seed 1 --max-end 3 --json --out s "
            + "--set Simulator:Faults:Lasting=hang@generator --set Simulator:Faults:LastingFrom=20s");

        Assert.Equal((3, "failed"), (run.ExitCode, run.Summary.GetProperty("state").GetString()));
        Assert.Empty(run.Summary.GetProperty("recovered_faults").EnumerateArray());
        Assert.DoesNotContain("recovered", run.Errors + Read("s/report.html"));
        Assert.Contains("The rack may not be safe", FirstInReport("s/report.html"));

        await RunAsync("resume s --set Simulator:Faults:Lasting=");

        Assert.DoesNotContain("may not be safe", FirstInReport("s/report.html"));
    }

    [Fact]
    public async Task A_fault_that_ends_during_the_second_try_is_recovered()
    {
        await RunAsync("run end --seed 1 --out s --set Simulator:Faults:Passing=hang@attenuator "
            + "--set Simulator:Faults:Rate=0.005 --set Simulator:Faults:Duration=25s");

        Assert.Matches("(?s)Recovered faults.*repeated a point", Read("s/report.html"));
        Assert.DoesNotContain("class=\"banner", Read("s/report.html"));
    }

    [Fact]
    public async Task The_particulars_come_from_the_runs_settings_and_can_be_changed_afterwards()
    {
        var run = await RunAsync(
            "run end --seed 1 --out s --set Report:Lab=OurLab --set Report:Customer=First "
            + "--set Report:Calibration:PowerMeter:Due=2001-02-03");

        Assert.Contains("power meter's calibration ran out on 2001-02-03", run.Errors);
        Assert.Contains("power meter's calibration ran out on 2001-02-03", FirstInReport("s/report.html"));

        await RunAsync("report s --set report:customer=Second --set Report:Calibration:power-meter:Due=2101-02-03");

        Assert.All(["OurLab", "Second", "valid to 2101-02-03"], text => Assert.Contains(text, Read("s/report.html")));
        Assert.DoesNotMatch("First|ran out", Read("s/report.html"));
    }

    [Fact]
    public async Task Pooled_repeats_are_surer_than_one_but_keep_the_data_sheets_errors()
    {
        bench.Write("four.json", """{ "steps": [{ "procedure": "end", "repeats": 4 }] }""");
        await RunAsync("run four.json --seed 1 --out s --gate 50ms --set Budget:AttenuatorDb=0.05");
        await RunAsync("run end --seed 2 --out other");
        var ofOne = StoredSession.Open(bench.Workspace, "s").Summarise().Results.Rows.Average(row => row.EndU95Db!.Value);

        await RunAsync("report s other");

        var cell = Regex.Match(FirstInReport("comparison.html"), @"B: s.*?(2\.\d\d)\s±\s(0\.\d\d)", RegexOptions.Singleline);
        var (end, u95) = (XmlConvert.ToDouble(cell.Groups[1].Value), XmlConvert.ToDouble(cell.Groups[2].Value));
        Assert.InRange(u95, 0.05, ofOne - 0.01);
        Assert.Equal(2.72, end, 2 * u95);
    }

    [Theory]
    [InlineData("report night --set Search:Gate=2s", "is not a setting of the report")]
    [InlineData("report night --set Report:Calibration:Modulator:Date=03/04/2026", "as in 2026-03-31")]
    [InlineData("report night missing", "There is no session at missing")]
    [InlineData("report night missing*", "There is no session at missing*")]
    [InlineData("report night -o night/session.jsonl", "End its name with .html")]
    [InlineData("report night -o readings.csv", "End its name with .html")]
    [InlineData("report night -o night", "never written over")]
    public async Task A_mistake_is_named_and_nothing_is_written(string command, string message)
    {
        await RunAsync("run end --seed 1 --out night");
        var journal = Read("night/session.jsonl");

        var outcome = await bench.RunAsync(command);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
        Assert.Equal(journal, Read("night/session.jsonl"));
        Assert.Empty(Directory.GetFiles(bench.Folder));
    }

    public void Dispose() => bench.Dispose();

    async Task<Outcome> RunAsync(string command)
    {
        var outcome = await bench.RunAsync(command);
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        return outcome;
    }

    string FirstInReport(string name)
    {
        var html = Read(name);
        var main = html[html.IndexOf("<main>", StringComparison.Ordinal)..html.IndexOf("<footer>", StringComparison.Ordinal)];
        return XElement.Parse(main).Elements().First().Value;
    }

    string Read(string name) => File.ReadAllText(bench.PathOf(name));
}
