namespace Bench.Cli.Tests;

/// <summary>A box that gives only its failures, from the run to the files.</summary>
public sealed class PictureTests : IDisposable
{
    readonly Workbench bench = new();

    public PictureTests() =>
        File.Copy(Path.Combine(Workbench.Repository, "examples", "set-top-box", "appsettings.json"), bench.PathOf("appsettings.json"));

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Its_session_replays_on_the_wire_and_its_report_plots_the_windows()
    {
        var run = await bench.RunAsync("run end --seed 1 --json --out s");

        var replay = await bench.RunAsync("replay s --wire");

        Assert.Equal((0, 0, "clean:30s"), (run.ExitCode, replay.ExitCode, run.Rows[0].Text("criterion")));
        var report = File.ReadAllText(bench.PathOf("s/report.html"));
        Assert.Contains("Windows against attenuation", report, StringComparison.Ordinal);
        Assert.DoesNotMatch("[BP]ER(_|<sub>)REF|BER after", report);
    }

    [Theory]
    [InlineData("Rack:Receiver:Commands:Failures=FAILURE:COUNT?", 2)]
    [InlineData("Rack:Receiver:Commands:Failures=FAIL:COUN?", 0)]
    public async Task A_resume_keeps_the_query_for_failures(string setting, int exitCode)
    {
        await bench.RunAsync("run multi-echo --seed 1 --out s");
        var lines = File.ReadAllLines(bench.PathOf("s/session.jsonl"));
        File.WriteAllLines(bench.PathOf("s/session.jsonl"), lines[..JournalLines.StartOfPoint(lines, 3)]);

        Assert.Equal(exitCode, (await bench.RunAsync($"resume s --set {setting}")).ExitCode);
    }

    [Theory]
    [InlineData("external", "DVBT:SOUR EXT")]
    [InlineData("player", "DVBT:SOUR TSPL")]
    public async Task The_modulator_can_send_a_stream_that_has_a_picture(string payload, string command)
    {
        var run = await bench.RunAsync($"run cn-ref --seed 1 --out s --set Rack:Modulator:Payload={payload}");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(command, File.ReadAllText(bench.PathOf("s/session.jsonl")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Windows_that_were_noted_by_hand_give_an_END_and_a_session()
    {
        // With the echoes, the same three windows come 1.5 dB higher.
        bench.Write("windows.csv", """
            echoes,attenuation_db,failures,gate_s
            none,27,no picture,
            none,29.0,1,0
            none,29.1,1,2
            none,29.2,1,11
            none,29.3,0,30
            table2,30.6,1,2
            table2,30.7,1,11
            table2,30.8,0,30
            """);

        var analysed = await bench.RunAsync("analyse windows.csv --holds direct --json --out h");

        Assert.Equal(1.5, Assert.Single(analysed.Rows).Number("end_direct_db"), 0.1);
        Assert.Contains("judged by clean:30s", analysed.Errors, StringComparison.Ordinal);
        Assert.Equal(0, (await bench.RunAsync("replay h")).ExitCode);
    }

    [Theory]
    [InlineData("failures,gate_s", "3,30", "A window ends at its first failure")]
    [InlineData("failures,gate_s", "0,", "The window has no length")]
    [InlineData("failures,gate_s", ",30", "The cell is empty")]
    [InlineData("failures", "1", "both the columns 'failures' and 'gate_s'")]
    public async Task A_window_that_cannot_be_judged_is_refused(string headings, string cells, string cause)
    {
        bench.Write("windows.csv", $"echoes,attenuation_db,{headings}\nnone,29,{cells}\n");

        var analysed = await bench.RunAsync("analyse windows.csv");

        Assert.Equal(2, analysed.ExitCode);
        Assert.Contains(cause, analysed.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_nordig_style_plan_has_its_two_limits_and_says_where_they_come_from()
    {
        var run = await bench.RunAsync("run nordig-style --seed 1 --notes mine --out s --set Simulator:CnRefDb=16");
        var rows = (await bench.RunAsync("replay s --json")).Rows;

        Assert.Equal([18.7, .. Enumerable.Repeat(23.2, 30)], rows.Select(row => row.Number("max_cn_db")));
        Assert.All(rows, row => Assert.Equal(("8k-64qam-2/3-1/8", "clean:30s"), (row.Text("mode"), row.Text("criterion"))));
        Assert.Equal(["pass", "pass"], rows.Take(2).Select(row => row.Text("verdict")));
        Assert.All(
            [run.Output, File.ReadAllText(bench.PathOf("s/report.html"))],
            text => Assert.Matches(@"(?s)CXD2880.*no\s+proof\s+of\s+compliance", text));
    }
}
