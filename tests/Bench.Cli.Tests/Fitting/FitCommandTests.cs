namespace Bench.Cli.Tests;

public sealed class FitCommandTests : IDisposable
{
    const string Quick = "--search adaptive --seed 1";

    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_characterised_receiver_is_predicted_from_its_file()
    {
        var run = await bench.RunAsync($"run characterise {Quick} --set Simulator:RPerP=0.00395 --out s");
        var fit = await bench.RunAsync("fit s -o m.json --report fit.html --json");
        bench.Write("printed.json", fit.Output);
        var prediction = (await bench.RunAsync("predict --receiver m.json --echo 2us:-3dB --json")).Json;
        var fromPrinted = (await bench.RunAsync("predict --receiver printed.json --echo 2us:-3dB --json")).Json;

        Assert.Equal((0, 0), (run.ExitCode, fit.ExitCode));
        Assert.Equal(0.00395, fit.Json.Number("r_per_p"), 1.5 * fit.Json.Number("r_per_p_u95"));
        Assert.Equal(19, fit.Json.Number("cn_ref_db"), 1.5 * fit.Json.Number("cn_ref_u95_db"));
        Assert.Equal(0.5, fit.Json.Number("sync_offset_us"), 1.5 * fit.Json.Number("sync_offset_u95_us"));
        Assert.Equal(224 / 3.0, fit.Json.Number("equaliser_limit_us"), fit.Json.Number("equaliser_limit_u95_us"));
        Assert.Equal(-10 * Math.Log10(1 - (0.00395 * Math.Pow(10, 1.6))), prediction.Number("end_direct_db"), 0.05);
        Assert.Equal(prediction.Number("end_u95_db"), fromPrinted.Number("end_u95_db"));
        Assert.All(["fit.html", "s/report.html"], (string name) =>
        {
            var html = File.ReadAllText(bench.PathOf(name));
            Assert.Contains("The fit over the measured points", html);
            Assert.Contains("The largest tolerable echo, beside the article", html);
        });
    }

    [Fact]
    public async Task What_one_short_echo_leaves_open_is_named_and_the_advice_fixes_it()
    {
        const string Receiver = "--set Simulator:SyncOffsetUs=1.5 --set Simulator:EqualiserLimitUs=50";
        await bench.RunAsync($"run end --echo 0.92us:-4dB {Quick} {Receiver} --out a");
        var first = await bench.RunAsync("fit a -o m.json --json");
        var wide = (await bench.RunAsync("predict --receiver m.json --echo 55us:-22dB --json")).Json;
        var advice = first.Errors.ReplaceLineEndings("\n").Split('\n').Single(line => line.Contains("fix the sync offset"));
        await bench.RunAsync($"{advice[advice.IndexOf("run end", StringComparison.Ordinal)..]} {Quick} {Receiver} --out b");
        var second = await bench.RunAsync("fit a b --json");

        Assert.Equal(["sync_offset", "equaliser_limit"], NotFixed(first));
        Assert.InRange(3.05, wide.Number("end_total_low_db"), wide.Number("end_total_high_db") + 0.02);
        Assert.Equal(["equaliser_limit"], NotFixed(second));
        Assert.Equal(1.5, second.Json.Number("sync_offset_us"), 1.5 * second.Json.Number("sync_offset_u95_us"));
    }

    [Fact]
    public async Task One_profile_cannot_tell_virtual_noise_from_an_echo_past_the_limit()
    {
        await bench.RunAsync($"run end {Quick} --set Simulator:EqualiserLimitUs=50 --set Simulator:RPerP=0.003 --out s");

        var fit = await bench.RunAsync("fit s --json");

        Assert.Contains("r_per_p", NotFixed(fit));
        Assert.Equal(0.003, fit.Json.Number("r_per_p"), fit.Json.Number("r_per_p_u95"));
    }

    [Fact]
    public async Task Many_points_on_one_reference_do_not_average_its_error_away()
    {
        var run = await bench.RunAsync($"run echo-noise --delays 0.53us,0.92us,2.1us,3.02us --points 3 {Quick} --out s --json");
        var fit = (await bench.RunAsync("fit s --json")).Json;

        // R/P if each row's error were its own.
        var weights = run.Rows.Sum(row => Math.Pow(Math.Pow(10, row.Number("echo_level_db") / 10) / row.Number("enf_u95"), 2));
        Assert.True(fit.Number("r_per_p_u95") > 1.2 / Math.Sqrt(weights));
    }

    [Fact]
    public async Task Without_a_meter_the_predictions_are_right_and_cn_ref_is_not_fixed()
    {
        const string Rack = "--set Rack:PowerMeter:Driver=none --set Rack:EchoSimulator:Holds=direct --set Simulator:CnRefDb=21";
        await bench.RunAsync($"run characterise {Quick} {Rack} --out s");
        var fit = await bench.RunAsync("fit s -o m.json --json");
        var prediction = (await bench.RunAsync("predict --receiver m.json --echo 90us:-24dB --json")).Json;

        Assert.Equal(["cn_ref"], NotFixed(fit));
        Assert.Equal(-10 * Math.Log10(1 - Math.Pow(10, -0.3)), prediction.Number("end_direct_db"), 0.05);
    }

    [Fact]
    public async Task An_interrupted_characterise_resumes_where_it_stopped()
    {
        await bench.RunAsync($"run characterise {Quick} --out s");
        var journal = bench.PathOf("s/session.jsonl");
        var expected = JournalLines.FinishedPoints(journal);
        var lines = File.ReadAllLines(journal);
        File.WriteAllText(journal, string.Join('\n', lines[..JournalLines.StartOfPoint(lines, 9)]) + "\n");

        var resumed = await bench.RunAsync("resume s");

        Assert.Equal(0, resumed.ExitCode);
        Assert.Equal(expected, JournalLines.FinishedPoints(journal));
    }

    [Theory]
    [InlineData("--mode 8k-64qam-2/3-1/32", "the mode 8k-64qam-2/3-1/32")]
    [InlineData("--criterion per", "the criterion 'per'")]
    public async Task Modes_and_criteria_are_not_mixed(string flag, string cause)
    {
        await bench.RunAsync($"run end {Quick} --out a");
        await bench.RunAsync($"run end {Quick} {flag} --out b");

        (await bench.RunAsync("fit a b -o m.json")).AssertRefused(cause, "agree");
        Assert.False(File.Exists(bench.PathOf("m.json")));
    }

    [Fact]
    public async Task Two_devices_get_a_warning_and_a_session_with_no_echo_is_refused()
    {
        await bench.RunAsync($"run end {Quick} --device A --out a");
        await bench.RunAsync($"run cn-ref {Quick} --device B --out b");

        Assert.Contains("different devices (A, B)", (await bench.RunAsync("fit a b")).Errors);
        Assert.DoesNotContain("different devices", (await bench.RunAsync("fit a")).Errors);
        (await bench.RunAsync("fit b")).AssertRefused("nothing to fit", "bench run characterise");
    }

    static string[] NotFixed(Outcome fit) => [.. fit.Json.GetProperty("not_fixed").EnumerateArray().Select(name => name.ToString())];
}
