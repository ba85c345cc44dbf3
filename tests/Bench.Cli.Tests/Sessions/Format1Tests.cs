using System.Text.Json.Nodes;

namespace Bench.Cli.Tests;

/// <summary>The rules for sessions that the first release wrote.</summary>
public sealed class Format1Tests : IDisposable
{
    static readonly string[] Lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Sessions", "format-1.jsonl"));

    readonly Workbench bench = new();

    string Journal => bench.PathOf("session.jsonl");

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task The_wire_is_not_compared_and_that_is_no_failure()
    {
        File.WriteAllLines(Journal, Lines);

        var replay = await bench.RunAsync("replay . --wire --json");

        Assert.Equal((0, true), (replay.ExitCode, replay.Summary.GetProperty("matches").GetBoolean()));
        Assert.Null(replay.Summary.Text("wire_matches"));
        Assert.Contains("from an older version", replay.Errors);
    }

    [Theory]
    [InlineData(0, "end_total_db", 0.03, null)]
    [InlineData(0, "end_total_db", 0.5, @"Point 1: END_total was recorded as 3\.\d\d ± .*, and is now 2\.\d\d ± .*near the crossing")]
    [InlineData(2, "echo_level_db", -0.2, @"Point 3: the echo's level was recorded as -10\.21 ± 0\.03 dB, and is now -10\.0")]
    public async Task Replay_matches_within_the_recorded_interval_and_otherwise_shows_both(int row, string column, double by, string? says)
    {
        var entries = Lines.Select(line => JsonNode.Parse(line)!).ToList();
        var recorded = entries.Where(entry => (string?)entry["type"] == "result").ElementAt(row)["row"]!;
        recorded[column] = (double)recorded[column]! + by;
        File.WriteAllLines(Journal, entries.Select(entry => entry.ToJsonString()));

        var replay = await bench.RunAsync("replay .");

        Assert.Equal(says is null ? 0 : 3, replay.ExitCode);
        Assert.Matches(says ?? "each lies within the interval", replay.Output + replay.Errors);
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(36, "\uFEFF")]
    public async Task A_resume_makes_it_format_2_and_changes_nothing_else_that_was_written(int linesKept, string mark)
    {
        var kept = mark + string.Join('\n', Lines[..linesKept]) + "\n";
        bench.Write("session.jsonl", kept + "{\"type\":\"rea");

        var resumed = await bench.RunAsync("resume . --json");
        var replay = await bench.RunAsync("replay . --wire --json");

        Assert.Equal((0, 3), (resumed.ExitCode, resumed.Rows.Count));
        var expected = kept.Replace("\"format\":1", "\"format\":2") + "{\"type\":\"upgrade\",\"from_format\":1}\n";
        Assert.StartsWith(expected, System.Text.Encoding.UTF8.GetString(File.ReadAllBytes(Journal)), StringComparison.Ordinal);
        Assert.Equal((0, true), (replay.ExitCode, replay.Summary.GetProperty("wire_matches").GetBoolean()));
        Assert.Null(StoredMethod().Budget.NoiseStepChoice);
    }

    [Theory]
    [InlineData("false", null)]
    [InlineData("true", true)]
    public void A_noise_step_of_false_was_only_the_default(string recorded, bool? meant)
    {
        const string Key = "\"Budget:MeasureNoiseStep\":";
        Assert.Contains($"{Key}\"false\"", Lines[0]);
        File.WriteAllLines(Journal, [Lines[0].Replace($"{Key}\"false\"", $"{Key}\"{recorded}\""), .. Lines[1..]]);

        Assert.Equal(meant, StoredMethod().Budget.NoiseStepChoice);
    }

    [Theory]
    [InlineData("Budget:MeasureNoiseStep=false", 0)]
    [InlineData("Budget:MeasureNoiseStep=true", 2)]
    [InlineData("Search:Criterion=ber", 0)]
    [InlineData("Search:Criterion=per", 2)]
    public async Task A_resume_may_spell_out_the_old_defaults_and_a_refused_one_leaves_the_journal_alone(string setting, int exitCode)
    {
        File.WriteAllLines(Journal, Lines[..36]);

        var resumed = await bench.RunAsync($"resume . --set {setting}");

        Assert.Equal((exitCode, exitCode == 2), (resumed.ExitCode, Lines.Take(36).SequenceEqual(File.ReadLines(Journal))));
    }

    MethodSettings StoredMethod() => StoredSession.Open(bench.Workspace, ".").Method;
}
