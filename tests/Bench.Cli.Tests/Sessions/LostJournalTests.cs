using System.Globalization;
using System.Text.RegularExpressions;

namespace Bench.Cli.Tests;

/// <summary>Something happens to the journal while the third of five points is measured.</summary>
public sealed class LostJournalTests : IDisposable
{
    readonly Workbench bench = new();

    public LostJournalTests()
    {
        bench.Write("plan.json", """{ "steps": [{ "procedure": "end", "echoes": ["5us:-20dB"], "repeats": 5 }] }""");
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows lets nobody replace, move or delete a journal that is open.");
    }

    string Folder => bench.PathOf("s");

    string Journal => bench.PathOf("s/session.jsonl");

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("renamed over", "replaced")]
    [InlineData("emptied in place", "replaced")]
    [InlineData("moved", "moved or deleted")]
    [InlineData("deleted", "moved or deleted")]
    [InlineData("folder moved", "moved or deleted")]
    [InlineData("folder deleted", "moved or deleted")]
    public async Task The_journal_is_put_back_with_every_point(string how, string said)
    {
        var run = await RunAsync(() => Disturb(how));

        Assert.Equal(0, run.ExitCode);
        Assert.Single(Regex.Matches(run.Errors, $"warning: The journal .* was {said} during the run"));
        Assert.Equal([0, 1, 2, 3, 4], JournalLines.FinishedPoints(Journal).Select(point => (int)point.Job));
        Assert.Equal(0, (await bench.RunAsync("replay s --wire")).ExitCode);
        Assert.Equal(6, File.ReadAllLines(bench.PathOf("s/results.csv")).Length);
        Assert.Contains("during the run", File.ReadAllText(bench.PathOf("s/bench.log")));
    }

    [Fact]
    public async Task An_undisturbed_run_says_nothing_of_its_journal() =>
        Assert.DoesNotContain("journal", (await RunAsync(() => { })).Errors);

    [Fact]
    public async Task Another_file_in_the_journals_place_is_kept()
    {
        var run = await RunAsync(() =>
        {
            bench.Write("other", "another session\n");
            File.Move(bench.PathOf("other"), Journal, overwrite: true);
        });

        Assert.Contains("session.jsonl.replaced-1", run.Errors);
        Assert.Equal("another session\n", File.ReadAllText(Journal + ".replaced-1"));
        Assert.Equal(5, JournalLines.FinishedPoints(Journal).Count);
    }

    [Fact]
    public async Task A_folder_that_another_run_has_taken_is_left_alone_and_the_points_are_saved_elsewhere()
    {
        FileStream? otherRun = null;
        var run = await RunAsync(() =>
        {
            Directory.Delete(Folder, recursive: true);
            Directory.CreateDirectory(Folder);
            otherRun = File.Open(bench.PathOf("s/.lock"), FileMode.CreateNew, FileAccess.Write, FileShare.None);
            File.SetLastWriteTimeUtc(otherRun.SafeFileHandle, DateTime.UtcNow.AddMinutes(1));
        });
        otherRun?.Dispose();

        Assert.Equal(2, run.ExitCode);
        Assert.Empty(Directory.GetFiles(Folder, "*.*").Except([bench.PathOf("s/.lock")]));
        var rescued = Regex.Match(run.Errors, "saved in (.*): move").Groups[1].Value;
        var resumed = await bench.RunAsync("resume --json", rescued);
        Directory.Delete(rescued, recursive: true);
        Assert.Equal((0, 5), (resumed.ExitCode, resumed.Rows.Count));
    }

    void Disturb(string how)
    {
        switch (how)
        {
            case "renamed over":
                File.Copy(Journal, bench.PathOf("copy"));
                File.Move(bench.PathOf("copy"), Journal, overwrite: true);
                break;
            case "emptied in place":
                new FileStream(Journal, FileMode.Truncate, FileAccess.Write, FileShare.ReadWrite).Dispose();
                break;
            case "moved":
                File.Move(Journal, bench.PathOf("elsewhere.jsonl"));
                break;
            case "deleted":
                File.Delete(Journal);
                break;
            case "folder moved":
                Directory.Move(Folder, bench.PathOf("elsewhere"));
                break;
            default:
                Directory.Delete(Folder, recursive: true);
                break;
        }
    }

    async Task<Outcome> RunAsync(Action disturb)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        using var errors = new Watcher("[3/5]", disturb);
        var host = new Host(new(output, errors, new(() => TextReader.Null), interactive: false), bench.Workspace);
        var exitCode = await BenchApp.RunAsync("run plan.json --seed 1 --out s".Split(), host, TestContext.Current.CancellationToken);
        return new(exitCode, output.ToString(), errors.ToString());
    }

    sealed class Watcher(string awaited, Action act) : StringWriter(CultureInfo.InvariantCulture)
    {
        public override void WriteLine(string? value)
        {
            if (value?.Contains(awaited) == true && !ToString().Contains(awaited))
            {
                act();
            }

            base.WriteLine(value);
        }
    }
}
