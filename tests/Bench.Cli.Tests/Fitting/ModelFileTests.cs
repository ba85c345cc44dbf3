namespace Bench.Cli.Tests;

/// <summary>A stored model in <c>predict</c> and <c>run</c>. The fixture is the default simulator's receiver.</summary>
public sealed class ModelFileTests : IDisposable
{
    static readonly string Fixture =
        File.ReadAllText(Path.Combine(Workbench.Repository, "tests", "Bench.Cli.Tests", "Fixtures", "Models", "format-1.json"));

    readonly Workbench bench = new();

    public ModelFileTests() => bench.Write("m.json", Fixture);

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_model_of_format_1_predicts_table_2()
    {
        var json = (await bench.RunAsync("predict --receiver m.json --json")).Json;

        Assert.Equal(2.64, json.Number("end_total_db"), 0.005);
        Assert.InRange(json.Number("end_u95_db"), 0.005, 0.03);
        Assert.Empty(json.GetProperty("warnings").EnumerateArray());
    }

    [Fact]
    public async Task A_parameter_given_by_hand_replaces_the_fitted_one()
    {
        var withFile = await bench.RunAsync("predict --receiver m.json --echo 2us:-3dB --r-per-p 0.00395 --json");
        var without = await bench.RunAsync("predict --echo 2us:-3dB --r-per-p 0.00395 --json");

        var endDb = -10 * Math.Log10(1 - (0.00395 * Math.Pow(10, 1.6)));
        Assert.Equal(endDb, withFile.Json.Number("end_direct_db"), 1e-6);
        Assert.Equal(endDb, without.Json.Number("end_direct_db"), 1e-6);
        Assert.Contains("taken as exact: R/P", withFile.Output);
        Assert.False(without.Json.TryGetProperty("end_u95_db", out _));
    }

    [Fact]
    public async Task An_echo_that_may_be_past_the_limit_is_said_to_be_so_in_every_output()
    {
        var outcome = await bench.RunAsync("predict --receiver m.json --echo 74.65us:-22dB -o p.html");

        // All noise, the echo fills half of the bucket.
        Assert.Contains(" to 3.0", outcome.Output);
        Assert.Contains("either side", outcome.Errors);
        Assert.Contains("either side", File.ReadAllText(bench.PathOf("p.html")));
    }

    [Fact]
    public async Task A_run_shows_the_model_and_its_session_needs_the_file_no_more()
    {
        var run = await bench.RunAsync("run end --receiver m.json --seed 1 --search adaptive --out s");
        File.Delete(bench.PathOf("m.json"));
        var replay = await bench.RunAsync("replay s --json");

        Assert.Contains("Model: Tuner A (m.json)", run.Output);
        Assert.Equal(0, replay.ExitCode);
        Assert.Equal(2.64, replay.Rows[0].Number("predicted_end_total_db"), 0.03);
        Assert.Equal("meter", replay.Rows[0].Text("cn_ref_source"));
    }

    [Theory]
    [InlineData("predict --mode 8k-64qam-2/3-1/32", "is for the mode 2k-64qam-2/3-1/32", "--mode")]
    [InlineData("run end --mode 8k-64qam-2/3-1/32", "is for the mode 2k-64qam-2/3-1/32", "--mode")]
    [InlineData("run end --criterion per", "is for the criterion 'ber'", "--criterion ber")]
    [InlineData("predict --modes guards", "one mode", "Leave one")]
    [InlineData("predict --system-noise -30dBc", "already includes", "Leave one")]
    public async Task A_model_is_not_used_for_what_it_did_not_measure(string command, string cause, string remedy) =>
        (await bench.RunAsync($"{command} --receiver m.json")).AssertRefused(cause, remedy);

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2, \"new\": 0", "format is '2'", "newer Bench")]
    [InlineData("\"format\": 1,", "", "not a receiver's model", "bench fit")]
    [InlineData("\"cn_ref_u95_db\": 0.02,", "", "cn_ref_u95_db", "Add it")]
    [InlineData("\"r_per_p\": 0.0093", "\"r_per_p\": -1", "r_per_p", "0")]
    [InlineData("\"equaliser_limit_us\": 74.7", "\"equaliser_limit_us\": 60", "is not between", "--equaliser-limit")]
    [InlineData("-0.2", "-7", "correlation", "unchanged copy")]
    public async Task A_damaged_file_is_refused(string text, string replacement, string cause, string remedy)
    {
        bench.Write("m.json", Fixture.Replace(text, replacement, StringComparison.Ordinal));

        (await bench.RunAsync("predict --receiver m.json")).AssertRefused(cause, remedy);
    }
}
