using System.Text.Json;

namespace Bench.Cli.Tests;

public sealed class AnnotateTests : IDisposable
{
    readonly Workbench bench = new();

    string Journal => bench.PathOf("s/session.jsonl");

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_correction_is_appended_and_every_output_uses_it()
    {
        await bench.RunAsync("run end --seed 1 --device Wrong --notes Kept --out s");
        var before = File.ReadAllText(Journal);

        await bench.RunAsync("annotate s --device Right");

        var replay = await bench.RunAsync("replay s --wire --json");
        Assert.StartsWith(before, File.ReadAllText(Journal));
        Assert.Equal((0, "complete"), (replay.ExitCode, replay.Summary.Text("state")));
        Assert.Equal(("Right", "Kept"), (replay.Rows[0].Text("device"), replay.Rows[0].Text("notes")));
        string[] outputs =
        [
            File.ReadAllText(bench.PathOf("s/results.csv")), File.ReadAllText(bench.PathOf("s/report.html")),
            (await bench.RunAsync("export s")).Output, (await bench.RunAsync("list sessions")).Output,
        ];
        Assert.All(outputs, output => Assert.Equal((true, false), (output.Contains("Right"), output.Contains("Wrong"))));
    }

    [Fact]
    public async Task The_last_correction_wins_and_an_empty_one_removes()
    {
        await bench.RunAsync("run cn-ref --notes Old --out s");

        bench.Workspace.Annotate("s", device: "First");
        bench.Workspace.Annotate("s", device: "Second");
        var plan = bench.Workspace.Annotate("s", notes: "").Plan;

        Assert.Equal(("Second", null), (plan.Device, plan.Notes));
        (await bench.RunAsync("annotate s")).AssertRefused("nothing", "--device");
    }

    [Fact]
    public async Task A_session_that_was_killed_in_a_line_is_annotated_and_then_resumed()
    {
        await bench.RunAsync("run end --seed 1 --out s");
        var whole = File.ReadAllText(Journal);
        File.WriteAllText(Journal, whole[..(whole.LastIndexOf("{\"type\":\"reading\"", StringComparison.Ordinal) + 20)]);

        await bench.RunAsync("annotate s --device Late");
        var resume = await bench.RunAsync("resume s --json");

        Assert.Equal((0, "Late"), (resume.ExitCode, resume.Rows[0].Text("device")));
        Assert.Equal("Late", Assert.Single(bench.Workspace.ListSessions()).Plan.Device);
    }

    [Fact]
    public async Task A_journal_of_format_1_gains_only_an_entry_that_its_version_knows()
    {
        Directory.CreateDirectory(bench.PathOf("s"));
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Sessions", "format-1.jsonl"), Journal);
        var before = File.ReadAllText(Journal);

        await bench.RunAsync("annotate s --device Renamed");

        var replay = await bench.RunAsync("replay s --json");
        var after = File.ReadAllText(Journal);
        Assert.StartsWith(before, after);
        Assert.Equal("notice", JsonElement.Parse(after[before.Length..]).Text("type"));
        Assert.Equal((0, "Renamed", "complete"), (replay.ExitCode, replay.Summary.Text("device"), replay.Summary.Text("state")));
        Assert.DoesNotContain("annotated", replay.Errors);
    }

    [Fact]
    public async Task A_running_session_is_listed_as_running_and_is_not_touched()
    {
        var workspace = bench.Workspace;
        var settings = workspace.LoadSettings();
        var plan = await workspace.LoadPlanAsync(new("cn-ref") { Device = "Box" }, settings);
        (SessionState State, Exception? Refusal)? seen = null;
        void Meanwhile(RunProgress _) =>
            seen ??= (workspace.ListSessions()[0].State, Record.Exception(() => workspace.Annotate("last", "Other")));

        var run = await workspace.RunAsync(plan, settings, new() { OnProgress = Meanwhile }, TestContext.Current.CancellationToken);

        Assert.Equal(SessionState.Running, seen?.State);
        Assert.Contains("is being measured", Assert.IsType<InputException>(seen?.Refusal).Cause);
        Assert.Equal((RunStatus.Done, "Box"), (run.Status, workspace.ListSessions()[0].Plan.Device));
    }
}
