namespace Bench.Cli.Tests;

/// <summary>Finding sessions: the list, <c>last</c> and the folders' names.</summary>
public sealed class ListTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task The_list_gives_each_sessions_date_device_plan_state_and_verdict_with_the_newest_last()
    {
        await bench.RunAsync("run end --seed 1 --max-end 2 --device Z --out week/z");
        await bench.RunAsync("run cn-ref --device A");
        await bench.RunUntilAsync("run end --max-end 3 --out stopped", [], new CancellationToken(canceled: true));

        var listed = (await bench.RunAsync("list sessions --json")).Json.GetProperty("sessions").EnumerateArray().ToList();
        var text = (await bench.RunAsync("list sessions")).Output;

        (string?, string?, string?, string?)[] expected =
            [("Z", "end", "complete", "fail"), ("A", "cn-ref", "complete", null), (null, "end", "interrupted", null)];
        Assert.Equal(expected, listed.Select(row => (row.Text("device"), row.Text("plan"), row.Text("state"), row.Text("verdict"))));

        // The simulated receiver's true END_total is 2.64 dB.
        Assert.Equal(2 - 2.64, listed[0].Number("margin_db"), 0.1);
        Assert.Matches(@"week.z +\d{4}-\d\d-\d\d \d\d:\d\d +Z +end +complete\* +fail +END 2\.00 +-0\.\d\d", text);
        Assert.Single(bench.Workspace.ListSessions("week"));
    }

    [Fact]
    public async Task A_damaged_journal_is_named_and_hides_no_other()
    {
        await bench.RunAsync("run cn-ref --out good");
        Directory.CreateDirectory(bench.PathOf("bad"));
        bench.Write("bad/session.jsonl", "not a journal\n");

        var list = await bench.RunAsync("list sessions");

        Assert.Equal(0, list.ExitCode);
        Assert.Contains("1 session,", list.Output);
        Assert.Contains(Path.Combine("bad", "session.jsonl"), list.Errors);
    }

    [Fact]
    public async Task A_killed_session_is_incomplete_and_has_no_pass()
    {
        await bench.RunAsync("run multi-echo --seed 1 --max-end 3 --out s");
        var lines = File.ReadAllLines(bench.PathOf("s/session.jsonl"));
        File.WriteAllLines(bench.PathOf("s/session.jsonl"), lines[..JournalLines.StartOfPoint(lines, 2)]);

        var session = Assert.Single(bench.Workspace.ListSessions());

        Assert.Equal((SessionState.Incomplete, null), (session.State, session.Verdict));
    }

    [Fact]
    public void A_session_of_format_1_is_listed_with_todays_verdict()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Sessions", "format-1.jsonl"), bench.PathOf("session.jsonl"));

        var session = Assert.Single(bench.Workspace.ListSessions());

        Assert.Equal(("Fixture", Verdict.Pass, 3), (session.Plan.Device, session.Verdict, session.Limit?.LimitDb));
    }

    [Fact]
    public async Task Last_is_the_newest_session_unless_a_folder_has_that_name()
    {
        (await bench.RunAsync("export last")).AssertRefused("there is none", "folder");
        await bench.RunAsync("run cn-ref --device older");
        await bench.RunAsync("run cn-ref --device newer --out a");
        await bench.RunAsync("annotate", Path.GetFileName(Directory.GetDirectories(bench.PathOf("sessions"))[0]), "--notes", "touched");

        var newest = await bench.RunAsync("replay last --json");
        await bench.RunAsync("run cn-ref --device named --out last");
        await bench.RunAsync("run cn-ref --device newest");

        Assert.Equal("newer", newest.Summary.Text("device"));
        Assert.Contains("The last session is a", newest.Errors);
        Assert.Equal("named", (await bench.RunAsync("resume last --json")).Summary.Text("device"));
    }

    [Theory]
    [InlineData("Größe µ / 2", @"^\d{8}-\d{6}-Größe-µ-2-end$")]
    [InlineData("../..", @"^\d{8}-\d{6}-end$")]
    public async Task A_new_folder_names_the_device_before_the_plan(string device, string pattern)
    {
        await bench.RunAsync("run end --search adaptive --device", device);

        Assert.Matches(pattern, Path.GetFileName(Assert.Single(Directory.GetDirectories(bench.PathOf("sessions"), "*-end"))));
    }
}
