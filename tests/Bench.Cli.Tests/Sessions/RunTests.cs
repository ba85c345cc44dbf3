using System.Globalization;
using System.Text.RegularExpressions;

namespace Bench.Cli.Tests;

public sealed class RunTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task With_nothing_set_up_it_measures_Table_2_and_leaves_a_session()
    {
        var run = await bench.RunAsync("run end --seed 1");

        Assert.Equal(0, run.ExitCode);
        Assert.StartsWith("SIMULATED", run.Output);
        Assert.Matches(@"END_total = 2\.[67]\d ± 0\.0\d dB for table2  \(model: 2\.7\d dB\)", run.Output);
        Assert.Equal(
            ["bench.log", "readings.csv", "report.html", "results.csv", "session.jsonl"],
            Directory.GetFiles(Assert.Single(Directory.GetDirectories(bench.PathOf("sessions")))).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task The_promised_columns_come_first_in_the_JSON_and_the_CSV()
    {
        const string Promised = "point,procedure,status,verdict,echoes,delay_us,echo_level_db,echo_level_u95_db,a0_attenuation_db,"
            + "a1_attenuation_db,cn_ref_db,a0,a1,enf,enf_dbc,m,r,end_direct_db,end_total_db,end_u95_db,predicted_end_total_db,"
            + "rack_time_s,simulated,";

        var row = Assert.Single((await bench.RunAsync("run end --json --out s")).Rows);

        var heading = File.ReadLines(bench.PathOf("s/results.csv")).First();
        Assert.StartsWith(Promised, heading);
        Assert.Equal(heading.Split(','), row.EnumerateObject().Select(cell => cell.Name));
        Assert.StartsWith("time_s,point,echoes,attenuation_db,locked,errors,bits,ber,", File.ReadAllText(bench.PathOf("s/readings.csv")));
        Assert.True(row.GetProperty("simulated").GetBoolean());
    }

    [Fact]
    public async Task The_same_seed_gives_the_same_results_and_another_does_not()
    {
        async Task<string> RowAsync(int seed) => string.Join(',', (await bench.RunAsync($"run end --json --seed {seed}")).Rows[0]
            .EnumerateObject().Where(cell => cell.Name is not ("session" or "started")));

        Assert.Equal(await RowAsync(5), await RowAsync(5));
        Assert.NotEqual(await RowAsync(5), await RowAsync(6));
        Assert.Equal(4, Directory.GetDirectories(bench.PathOf("sessions")).Length);
    }

    [Fact]
    public async Task A_run_never_writes_over_a_session()
    {
        await bench.RunAsync("run cn-ref --out s");
        var journal = File.ReadAllBytes(bench.PathOf("s/session.jsonl"));

        var again = await bench.RunAsync("run cn-ref --out s");

        Assert.Equal(2, again.ExitCode);
        Assert.Contains("already contains a session", again.Errors);
        Assert.Equal(journal, File.ReadAllBytes(bench.PathOf("s/session.jsonl")));
    }

    [Theory]
    [InlineData("--max-end 3dB", 0, "ok", "pass")]
    [InlineData("--max-end 2dB", 1, "ok", "fail")]
    [InlineData("--max-end 2.64 --set Budget:AttenuatorDb=0.2", 1, "ok", "inconclusive")]
    [InlineData("--echo 100us:-10dB", 0, "no-reception", null)]
    [InlineData("--echo 100us:-10dB --max-end 3", 1, "no-reception", "fail")]
    [InlineData("--set Simulator:NoiseLevelDbm=-66 --set Rack:EchoSimulator:Holds=direct", 3, "out-of-range", null)]
    public async Task The_exit_code_follows_the_status_and_the_verdict(string options, int exitCode, string status, string? verdict)
    {
        var run = await bench.RunAsync($"run end --seed 1 --json {options}");

        Assert.Equal((exitCode, status, verdict), (run.ExitCode, run.Rows[0].Text("status"), run.Rows[0].Text("verdict")));
    }

    [Fact]
    public async Task A_point_that_fails_sets_the_exit_code_and_the_plan_goes_on()
    {
        // At -5 dBm the noise source is too weak to reach the threshold.
        bench.Write("plan.json", """{ "steps": [{ "procedure": "end", "levelDbm": [-40, -5, -45] }] }""");

        var run = await bench.RunAsync("run plan.json --seed 1 --json --set Safety:MaxLevelDbm=0");

        Assert.Equal(["ok", "out-of-range", "ok"], run.Rows.Select(row => row.Text("status")));
        Assert.Equal(3, run.ExitCode);
    }

    [Theory]
    [InlineData("""{ "procedure": "end", "levelDbm": 0 }""", "", "Safety:MaxLevelDbm")]
    [InlineData("""{ "procedure": "end", "frequencyMHz": 9000 }""", "--dry-run", "line 1")]
    [InlineData("""{ "procedure": "end", "echoes": "5us:-90dB" }""", "--dry-run", "SIM::generator")]
    [InlineData("""{ "procedure": "tolerance", "limits": { "maxEnd": 1 } }""", "--max-end 3", "would judge no point")]
    [InlineData("""{ "procedure": "end", "mode": "2k-qpsk-1/2-1/32" }""", "--cn-ref 19", "cannot apply to both")]
    public async Task A_step_that_cannot_be_right_is_refused_before_there_is_a_session(string step, string options, string message)
    {
        bench.Write("plan.json", $$"""{ "steps": [{ "procedure": "end" }, {{step}}] }""");

        var run = await bench.RunAsync($"run plan.json {options}");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Errors);
        Assert.Empty(Directory.GetDirectories(bench.Folder));
    }

    [Theory]
    [InlineData("--uncertainty 0.01", "--uncertainty is not used")]
    [InlineData("--gate 2s --search adaptive", "--gate is not used")]
    public async Task A_flag_of_the_other_search_is_not_ignored_in_silence(string options, string warning) =>
        Assert.Contains(warning, (await bench.RunAsync($"run end --dry-run {options}")).Errors);

    [Theory]
    [InlineData("Holds=direct", true)]
    [InlineData("Holds=total", true)]
    [InlineData("FaderLossPerPathDb=0.15", false)]
    public async Task An_echo_simulator_is_said_to_hold_a_level_only_if_it_does(string setting, bool holds)
    {
        var run = await bench.RunAsync($"run end --search adaptive --seed 1 --out s --set Simulator:{setting}");

        Assert.Equal(holds, run.Output.Contains("the echo simulator holds"));
        Assert.Equal(holds, File.ReadAllText(bench.PathOf("s/report.html")).Contains("The echo simulator kept"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--search adaptive")]
    public async Task A_dry_run_sends_nothing_and_estimates_the_rack_time_within_a_quarter(string search)
    {
        var planned = await bench.RunAsync($"run paper --dry-run --json {search}");
        Assert.Empty(Directory.GetFileSystemEntries(bench.Folder));

        var run = await bench.RunAsync($"run paper --seed 1 --json {search}");

        Assert.Equal(run.Rows.Count, planned.Summary.Number("points"));
        Assert.Equal(1, planned.Summary.Number("rack_time_s") / run.Summary.Number("rack_time_s"), 0.25);
        Assert.Equal(0.0093, run.Summary.Number("r_per_p"), 0.00093);
        Assert.Equal(0.28, run.Summary.Number("total_echo_power"), 0.02);
    }

    [Fact]
    public async Task A_devices_name_stays_text_on_the_terminal_in_the_CSV_and_in_the_report()
    {
        var run = await bench.RunAsync("run end --echo 5us:-9dB --out s --device", "=1+1\u001b[31m<b>[red]");

        var row = File.ReadLines(bench.PathOf("s/results.csv")).Last().Split(',');
        Assert.DoesNotContain('\u001b', run.Output + run.Errors + string.Concat(row));
        Assert.Contains("[red]", run.Output);
        var columns = File.ReadLines(bench.PathOf("s/results.csv")).First().Split(',');
        Assert.StartsWith("'=1+1", row[Array.IndexOf(columns, "device")]);
        Assert.Equal("-9", row[6]);
        Assert.DoesNotContain("<b>[red]", File.ReadAllText(bench.PathOf("s/report.html")));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public async Task The_wire_the_files_and_the_screen_are_the_same_in_every_culture(string culture)
    {
        bench.Write("plan.json", """
            { "steps": [{ "procedure": "MULTI-ECHO" }, { "procedure": "tolerance", "delays": ["9.87us"] }, { "procedure": "echo-pair" }] }
            """);
        async Task<string[]> EverythingAsync(CultureInfo info)
        {
            CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = info;
            var run = await bench.RunAsync("run plan.json --seed 3 --search ADAPTIVE --uncertainty 0.15 --isi LINEAR --out s");
            var replay = await bench.RunAsync("replay s --wire --json");
            string[] all =
            [
                run.Output, run.Errors, replay.Output, File.ReadAllText(bench.PathOf("s/results.csv")),
                File.ReadAllText(bench.PathOf("s/readings.csv")),
                .. File.ReadLines(bench.PathOf("s/session.jsonl")).Where(line => !line.Contains("\"started\"")),
            ];
            Assert.Equal((0, 0), (run.ExitCode, replay.ExitCode));
            Directory.Delete(bench.PathOf("s"), recursive: true);
            return [.. all.Select(text => Regex.Replace(text, @"20\d\d-\d\d-\d\dT\d\d:\d\d:\d\d", "START"))];
        }

        Assert.Equal(await EverythingAsync(CultureInfo.InvariantCulture), await EverythingAsync(CultureInfo.GetCultureInfo(culture)));
    }
}
