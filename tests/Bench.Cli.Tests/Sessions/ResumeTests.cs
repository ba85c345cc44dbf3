namespace Bench.Cli.Tests;

public sealed class ResumeTests : IDisposable
{
    const string Plan = """
        { "steps": [
            { "procedure": "cn-ref" },
            { "procedure": "end", "echoes": ["5us:-9dB"], "levelDbm": [-40, -45] },
            { "procedure": "echo-pair", "points": 2 },
            { "procedure": "tolerance", "delays": ["2us", "20us"] }
        ] }
        """;

    const int Points = 8;

    readonly Workbench bench = new();

    public ResumeTests() => bench.Write("plan.json", Plan);

    string Journal => bench.PathOf("s/session.jsonl");

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_journal_cut_at_any_byte_resumes_with_no_point_lost_or_measured_twice()
    {
        await bench.RunAsync("run plan.json --seed 1 --gate 0.5s --out s");
        var whole = File.ReadAllBytes(Journal);
        var expected = JournalLines.FinishedPoints(Journal);
        Assert.Equal(Points, expected.Count);

        var random = new Random(1);
        var count = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("BENCHTEST_LONG")) ? 30 : 200;
        var cuts = Enumerable.Range(0, count)
            .Select(_ => random.Next(Array.IndexOf(whole, (byte)'\n') + 1, whole.Length)).ToList();
        await Parallel.ForEachAsync(cuts, async (cut, _) =>
        {
            using var copy = new Workbench();
            var journal = copy.PathOf("session.jsonl");
            File.WriteAllBytes(journal, whole[..cut]);

            var resumed = await copy.RunAsync("resume . --json");

            Assert.True(resumed.ExitCode == 0, $"Cut at {cut}: {resumed.Errors}");
            Assert.Equal(("complete", Points), (resumed.Summary.Text("state"), resumed.Rows.Count));
            Assert.Equal(expected, JournalLines.FinishedPoints(journal));
            var kept = Array.LastIndexOf(whole, (byte)'\n', cut - 1);
            Assert.True(File.ReadAllBytes(journal).AsSpan().StartsWith(whole.AsSpan(0, kept)));
        });
    }

    [Fact]
    public async Task A_resumed_session_measures_the_reference_again_and_replays()
    {
        await CutAfterPointAsync(2);

        await bench.RunAsync("resume s");

        var second = JournalLines.Of(Journal, "sitting", "search").Skip(1).SkipWhile(line => line.Text("type") != "sitting").ToList();
        Assert.True(second[1].GetProperty("is_reference").GetBoolean());
        Assert.Equal(0, (await bench.RunAsync("replay s --wire")).ExitCode);
    }

    [Theory]
    [InlineData("19", false)]
    [InlineData("21", true)]
    public async Task A_receiver_that_changed_between_the_runs_is_warned_of(string cnRefDb, bool warns)
    {
        await CutAfterPointAsync(1);

        var resumed = await bench.RunAsync($"resume s --json --set Simulator:CnRefDb={cnRefDb}");

        Assert.Equal(warns, resumed.Output.Contains("was 19.0 dB at one set-up and 21.0 dB at another"));
    }

    [Fact]
    public async Task Another_instrument_is_refused_and_nothing_is_measured()
    {
        await CutAfterPointAsync(2);
        var lines = File.ReadAllLines(Journal)
            .Select(line => line.Contains("\"type\":\"rack\"") ? line.Replace(",RSC,", ",RSC,other,") : line);
        File.WriteAllLines(Journal, [.. lines]);

        var resumed = await bench.RunAsync("resume s");

        Assert.Equal(2, resumed.ExitCode);
        Assert.Contains("measured with another", resumed.Errors);
        Assert.Equal(2, JournalLines.FinishedPoints(Journal).Count);
    }

    [Theory]
    [InlineData("Search:Gate=2s", 2)]
    [InlineData("Model:CnRefDb=18", 2)]
    [InlineData("Rack:EchoSimulator:Holds=total", 2)]
    [InlineData("Rack:EchoSimulator:Holds=direct", 0)]
    [InlineData("Rack:PowerMeter:NoiseBandwidthMHz=20", 2)]
    [InlineData("Rack:Receiver:Commands:Counts=BER:COUNT?", 2)]
    [InlineData("Rack:Receiver:Timeout=9s", 0)]
    public async Task How_the_rack_is_reached_may_change_and_what_is_measured_may_not(string setting, int exitCode)
    {
        await CutAfterPointAsync(2);

        Assert.Equal(exitCode, (await bench.RunAsync($"resume s --set {setting}")).ExitCode);
    }

    [Fact]
    public async Task A_profile_cannot_change_the_held_level_and_a_refusal_leaves_the_journal_alone()
    {
        await CutAfterPointAsync(3);
        bench.Write("total.json", """{ "Holds": "total" }""");
        var before = File.ReadAllBytes(Journal);

        var resumed = await bench.RunAsync("resume s --set Rack:EchoSimulator:Holds= --set Rack:EchoSimulator:Profile=total.json");

        Assert.Contains("Rack:EchoSimulator:Holds: The session's points were measured with direct", resumed.Errors);
        Assert.Equal(before, File.ReadAllBytes(Journal));
    }

    [Fact]
    public async Task The_held_level_can_be_put_right_while_no_point_has_a_figure()
    {
        await bench.RunAsync("run end --out s --set Rack:EchoSimulator:Holds=total --set Simulator:Faults:Lasting=hang@receiver");

        var resumed = await bench.RunAsync("resume s --json --set Rack:EchoSimulator:Holds=direct --set Simulator:Faults:Lasting=");

        Assert.Equal((0, "direct"), (resumed.ExitCode, resumed.Rows[0].Text("holds")));
    }

    [Fact]
    public async Task Failed_points_are_tried_again_once_the_rack_is_mended()
    {
        var broken = await bench.RunAsync(
            "run plan.json --seed 1 --json --out s --set Simulator:Faults:Lasting=hang@receiver --set Simulator:Faults:LastingFrom=40s");
        Assert.Equal((3, "failed"), (broken.ExitCode, broken.Rows[^1].Text("status")));
        Assert.Contains("bench resume s", broken.Errors);
        Assert.Equal(("OFF", "139.90"), JournalLines.LastSettings(Journal));

        var resumed = await bench.RunAsync("resume s --json --set Simulator:Faults:LastingFrom=10h");

        Assert.Equal((0, Points), (resumed.ExitCode, resumed.Rows.Count));
    }

    [Fact]
    public async Task A_complete_session_is_left_alone()
    {
        await bench.RunAsync("run cn-ref --out s");
        var before = File.ReadAllBytes(Journal);

        Assert.Contains("nothing to resume", (await bench.RunAsync("resume s")).Errors);
        Assert.Equal(before, File.ReadAllBytes(Journal));
    }

    async Task CutAfterPointAsync(int points)
    {
        await bench.RunAsync("run plan.json --seed 1 --out s");
        var lines = File.ReadAllLines(Journal);
        File.WriteAllLines(Journal, lines[..JournalLines.StartOfPoint(lines, points)]);
    }
}
