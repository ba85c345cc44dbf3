namespace Bench.Cli.Tests;

/// <summary><c>analyse</c> on a session's own table of readings gives the session's figures.</summary>
public sealed class ExportedReadingsTests : IDisposable
{
    const string FaderLoss = "--set Simulator:FaderLossPerPathDb=0.15";
    const string ReceiverNoise = "--set Simulator:ReceiverNoiseDbm=-68";
    const string RangeError = "--set Simulator:AttenuatorRangeErrorDb=0.5 --set Simulator:AttenuatorRangeFromDb=";

    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("end", "")]
    [InlineData("end --search adaptive --set Simulator:Holds=total", "--decimal-comma")]
    [InlineData("end --search adaptive --criterion per", "")]
    [InlineData("end --set Simulator:LockSpreadDb=0.1", "")]
    [InlineData("end --criterion clean:30s", "--decimal-comma")]
    [InlineData("end --search adaptive --criterion esr5", "")]
    [InlineData("multi-echo", "")]
    [InlineData("echo-pair", "")]
    public async Task They_give_the_ENDs_and_the_intervals_of_their_run(string procedure, string format)
    {
        var run = await bench.RunAsync($"run {procedure} --seed 4 --json --out s");

        var analysed = await AnalyseAsync(format);

        AssertSame(run, analysed, "end_total_db", 1e-4);

        // The table has no meter readings, so it lacks what little they add to the interval.
        AssertSame(run, analysed, "end_u95_db", 0.01);
        Assert.All(analysed.Rows, row => Assert.True(row.GetProperty("simulated").GetBoolean()));
    }

    // With this seed the no-echo threshold lies near 31 dB, so a range that begins at 31.2 dB begins among its readings.
    [Theory]
    [InlineData($"end {FaderLoss}", "direct_gain_db")]
    [InlineData($"end {RangeError}32", "attenuator_error_db")]
    [InlineData($"end {ReceiverNoise} --set Simulator:Holds=total", "system_noise_share")]
    [InlineData($"end --search adaptive --criterion per {FaderLoss} {RangeError}31", "attenuator_error_db")]
    [InlineData($"echo-pair --points 2 {FaderLoss} {ReceiverNoise} {RangeError}31.2", "attenuator_error_db")]
    public async Task They_carry_the_corrections_of_a_rack_that_is_not_ideal(string options, string column)
    {
        var run = await bench.RunAsync($"run {options} --seed 1 --json --out s");

        var analysed = await AnalyseAsync();

        AssertSame(run, analysed, "end_total_db", 0.005);
        var table = File.ReadAllLines(bench.PathOf("exported.csv")).Select(line => line.Split(',')).ToList();
        Assert.Contains(table.Skip(1), row => row[Array.IndexOf(table[0], column)] != "");
    }

    [Fact]
    public async Task They_give_the_ENDs_of_a_session_that_was_resumed()
    {
        bench.Write("plan.json", """{ "steps": [{ "procedure": "end", "echoes": ["table2", "5us:-9dB", "14us:-12dB"] }] }""");
        await bench.RunAsync($"run plan.json --seed 1 --out s {FaderLoss} {RangeError}32");
        var lines = File.ReadAllLines(bench.PathOf("s/session.jsonl"));
        var firstReading = Array.FindIndex(lines, JournalLines.StartOfPoint(lines, 1), line => line.Contains("\"type\":\"reading\""));
        File.WriteAllLines(bench.PathOf("s/session.jsonl"), lines[..(firstReading + 1)]);

        var resumed = await bench.RunAsync("resume s --json");

        Assert.Equal((0, 3), (resumed.ExitCode, resumed.Rows.Count));
        AssertSame(resumed, await AnalyseAsync(), "end_total_db", 0.005);
    }

    static void AssertSame(Outcome run, Outcome analysed, string column, double toleranceDb)
    {
        Assert.Equal(run.Rows.Count, analysed.Rows.Count);
        Assert.All(run.Rows.Zip(analysed.Rows), pair => Assert.Equal(pair.First.Number(column), pair.Second.Number(column), toleranceDb));
    }

    async Task<Outcome> AnalyseAsync(string format = "")
    {
        await bench.RunAsync($"export s --table readings -o exported.csv {format}");
        return await bench.RunAsync("analyse exported.csv --json");
    }
}
