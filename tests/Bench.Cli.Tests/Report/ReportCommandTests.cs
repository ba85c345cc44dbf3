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

    [Theory]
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

    string Read(string name) => File.ReadAllText(bench.PathOf(name));
}
