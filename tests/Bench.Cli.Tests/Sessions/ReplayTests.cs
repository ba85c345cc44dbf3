using System.Text.RegularExpressions;

namespace Bench.Cli.Tests;

public sealed partial class ReplayTests : IDisposable
{
    readonly Workbench bench = new();

    public static MatrixTheoryData<string, string> ProceduresAndModes => new(
        ["cn-ref", "end", "echo-noise --points 4", "echo-pair", "tolerance", "multi-echo"],
        ["uk", "8k-64qam-2/3-1/32 --search adaptive", "2k-qpsk-1/2-1/32"]);

    string Journal => bench.PathOf("s/session.jsonl");

    public void Dispose() => bench.Dispose();

    [Theory]
    [MemberData(nameof(ProceduresAndModes))]
    public async Task Every_procedure_replays_and_exports_as_it_ran(string procedure, string mode)
    {
        var run = await bench.RunAsync($"run {procedure} --mode {mode} --seed 2 --json --out s");
        bench.Write("appsettings.json", "not even JSON");

        var replay = await bench.RunAsync("replay s --wire --json");

        Assert.Equal((0, 0), (run.ExitCode, replay.ExitCode));
        Assert.Equal(run.Json.GetProperty("results").GetRawText(), replay.Json.GetProperty("results").GetRawText());
        Assert.True(replay.Summary.GetProperty("matches").GetBoolean() && replay.Summary.GetProperty("wire_matches").GetBoolean());
        Assert.Equal(File.ReadAllText(bench.PathOf("s/results.csv")), (await bench.RunAsync("export s")).Output);
        Assert.Equal(File.ReadAllText(bench.PathOf("s/readings.csv")), (await bench.RunAsync("export s --table readings")).Output);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_run_with_faults_replays_on_the_wire_too(int seed)
    {
        var run = await bench.RunAsync($"run end --seed {seed} --json --out s --set Simulator:Faults:Passing=all");

        var replay = await bench.RunAsync("replay s --wire --json");

        Assert.NotEmpty(run.Summary.GetProperty("recovered_faults").EnumerateArray());
        Assert.Null(replay.Summary.Text("wire_difference"));
    }

    [Fact]
    public async Task A_what_if_rescales_the_ENF_and_leaves_the_session_as_it_was()
    {
        var row = (await bench.RunAsync("run end --seed 1 --json --out s")).Rows[0];
        var files = Directory.GetFiles(bench.PathOf("s")).ToDictionary(file => file, File.ReadAllText);

        var whatIf = (await bench.RunAsync("replay s/session.jsonl --cn-ref 20 --json")).Rows[0];

        Assert.Equal(row.Number("end_direct_db"), whatIf.Number("end_direct_db"));
        Assert.Equal((1 - Math.Pow(10, -row.Number("end_direct_db") / 10)) / 100, whatIf.Number("enf"), 1e-8);
        Assert.Equal(files, Directory.GetFiles(bench.PathOf("s")).ToDictionary(file => file, File.ReadAllText));
    }

    [Fact]
    public async Task An_edited_reading_no_longer_matches_the_recorded_results()
    {
        await bench.RunAsync("run end --seed 1 --out s");
        var lines = File.ReadAllLines(Journal);
        var last = Array.FindLastIndex(lines, line => line.StartsWith("{\"type\":\"reading\"", StringComparison.Ordinal));
        lines[last] = Counts().Replace(lines[last], "\"ber\":1.7e-4,\"errors\":4420,\"bits\":26000000");
        File.WriteAllLines(Journal, lines);

        var replay = await bench.RunAsync("replay s");

        Assert.Equal(3, replay.ExitCode);
        Assert.Contains("The results differ from the recorded ones. Point 1", replay.Errors);
    }

    [Fact]
    public async Task The_wire_replay_names_the_first_exchange_that_differs()
    {
        await bench.RunAsync("run end --seed 1 --out s");
        File.WriteAllText(Journal, File.ReadAllText(Journal).Replace("\"data\":\"BER:RES\\n\"", "\"data\":\"BER:CLEAR\\n\""));

        var replay = await bench.RunAsync("replay s --wire");

        Assert.Equal(3, replay.ExitCode);
        Assert.Matches("(?s)SIM::receiver.*BER:CLEAR.*BER:RES", replay.Errors);
    }

    [Fact]
    public async Task Damage_in_the_middle_is_reported_by_line()
    {
        await bench.RunAsync("run cn-ref --out s");
        var lines = File.ReadAllLines(Journal);
        lines[40] = lines[40][..20];
        File.WriteAllLines(Journal, lines);

        var replay = await bench.RunAsync("replay s");

        Assert.Equal(2, replay.ExitCode);
        Assert.Contains("session.jsonl, line 41:", replay.Errors);
    }

    [Fact]
    public async Task A_torn_last_line_opens_marked_incomplete()
    {
        await bench.RunAsync("run end --out s");
        File.WriteAllBytes(Journal, File.ReadAllBytes(Journal)[..^9]);

        var replay = await bench.RunAsync("replay s --json");

        Assert.Equal(("incomplete", "ok"), (replay.Summary.Text("state"), replay.Rows[0].Text("status")));
    }

    [GeneratedRegex("\"ber\":[^,]+,\"errors\":\\d+,\"bits\":\\d+")]
    private static partial Regex Counts();
}
