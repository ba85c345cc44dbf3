namespace Bench.Cli.Tests;

public sealed class AnalyseTests : IDisposable
{
    // Straight in log BER, so the thresholds are at 20.05 and 22.25 dB by interpolation. Table 2's echoes add 0.565 dB.
    const string ByHand = """
        echoes,attenuation_db,ber
        none,19.9,2.83e-4
        none,20.0,2.24e-4
        none,20.1,1.78e-4
        table2,22.1,2.46e-4
        table2,22.2,2.14e-4
        table2,22.3,1.87e-4
        """;

    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("", 2.2, 2.765, true)]
    [InlineData("--holds direct", 2.2, 2.765, false)]
    [InlineData("--holds total", 1.635, 2.2, false)]
    public async Task Readings_by_hand_give_the_END_for_the_level_that_was_held(string holds, double direct, double total, bool assumed)
    {
        bench.Write("readings.csv", ByHand);

        var analysed = await bench.RunAsync($"analyse readings.csv --cn-ref 19 --json {holds}");

        Assert.Equal(direct, analysed.Rows[0].Number("end_direct_db"), 0.005);
        Assert.Equal(total, analysed.Rows[0].Number("end_total_db"), 0.005);
        Assert.Equal(assumed, analysed.Errors.Contains("assumed to hold the direct path"));
    }

    [Theory]
    [InlineData("table2,22.", "table2,18.", "better with echoes than without")]
    [InlineData("1.78e-4", "1.78e-4\nnone,20.0,4.5e-4\nnone,20.1,3.6e-4\nnone,20.4,1.8e-4", "scatter far more")]
    public async Task Readings_that_cannot_be_right_get_a_warning(string right, string wrong, string warning)
    {
        bench.Write("readings.csv", ByHand.Replace(right, wrong));

        Assert.Contains(warning, (await bench.RunAsync("analyse readings.csv")).Errors);
    }

    [Theory]
    [InlineData("direct", false)]
    [InlineData("total", true)]
    public async Task A_held_level_that_overrules_the_files_gets_a_warning(string holds, bool warns)
    {
        bench.Write("readings.csv", ByHand.Replace("ber", "ber,holds").Replace("e-4", "e-4,direct"));

        var analysed = await bench.RunAsync($"analyse readings.csv --holds {holds}");

        Assert.Equal((0, warns), (analysed.ExitCode, analysed.Errors.Contains("The file says that the echo simulator held 'direct'")));
    }

    [Fact]
    public async Task Readings_that_never_reach_the_reference_give_no_figure()
    {
        bench.Write("readings.csv", ByHand.Replace("2.46e-4", "9e-4").Replace("2.14e-4", "8e-4").Replace("1.87e-4", "7e-4"));

        var analysed = await bench.RunAsync("analyse readings.csv --json");

        Assert.Equal((3, "no-crossing"), (analysed.ExitCode, analysed.Rows[0].Text("status")));
    }

    [Fact]
    public async Task The_budget_is_shown_with_what_it_leaves_out()
    {
        bench.Write("readings.csv", ByHand);

        var analysed = await bench.RunAsync("analyse readings.csv --set Budget:AttenuatorDb=0.05");

        Assert.Matches(@"Budget +± 0\.\d+ dB +standard uncertainty 0\.\d+ dB, k = \d", analysed.Output);
        Assert.Matches(@"(?s)at 95 % +counting 0\.\d+, attenuator 0\.050.*left out.*the spread from lock to lock", analysed.Output);
    }
}
