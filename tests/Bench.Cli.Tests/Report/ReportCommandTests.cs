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

        Assert.Contains("is incomplete", outcome.Errors);
        Assert.Contains("This run has no end", Read("night/report.html"));
    }

    [Theory]
    [InlineData("report night missing", "There is no session at missing")]
    [InlineData("report night missing*", "There is no session at missing*")]
    [InlineData("report night -o night/session.jsonl", "never written over")]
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
