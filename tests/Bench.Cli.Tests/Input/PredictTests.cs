using System.Text.Json;

namespace Bench.Cli.Tests;

public sealed class PredictTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("5.00 -9.00 0 0.001171")]
    [InlineData("14.00 -22.00 0.000398 0.000059")]
    [InlineData("35.00 -25.00 0.000797 0.000029")]
    [InlineData("54.00 -27.00 0.000844 0.000019")]
    [InlineData("75.00 -28.00 0.001585 0 ")]
    [InlineData("END_direct 2.14 dB")]
    [InlineData("END_total 2.71 dB")]
    public async Task The_screen_shows_every_digit_of_the_articles_table_2(string row) =>
        Assert.Contains(row, Squeezed((await bench.RunAsync("predict")).Output));

    [Fact]
    public async Task Json_has_the_promised_keys_and_the_articles_totals()
    {
        var json = (await bench.RunAsync("predict --json")).Json;

        Assert.Equal(0.003624, json.Number("m"), 1e-6);
        Assert.Equal(0.001278, json.Number("r"), 1e-6);
        Assert.Equal(0.004902, json.Number("enf"), 2e-6);
        Assert.Equal(-23.10, json.Number("enf_dbc"), 0.005);
        Assert.Empty(Items(json, "warnings"));
        var echo = Items(json, "echoes")[1];
        Assert.Equal(
            (14, -22, 0.000398, 0.000059),
            (echo.Number("delay_us"), echo.Number("level_db"), Math.Round(echo.Number("m"), 6), Math.Round(echo.Number("r"), 6)));
    }

    // The last two are worked by hand: A0 = 1/(C/N_REF) − S, END_direct = A0/(A0 − ENF), and 1 + ΣP is 0.57 dB.
    [Theory]
    [InlineData("", 2.14, 2.71)]
    [InlineData("--isi exact", 2.05, 2.62)]
    [InlineData("--isi exact --sync-offset 500ns", 2.08, 2.64)]
    [InlineData("--cn-ref 20", 2.926, 3.492)]
    [InlineData("--system-noise -30dBc", 2.39, 2.95)]
    public async Task Each_input_of_the_model_gives_its_pair_of_ends(string options, double direct, double total)
    {
        var json = (await bench.RunAsync($"predict --json {options}")).Json;

        Assert.Equal(direct, json.Number("end_direct_db"), 0.005);
        Assert.Equal(total, json.Number("end_total_db"), 0.005);
    }

    [Fact]
    public async Task No_reception_is_a_result_and_says_when_the_model_is_out_of_its_depth()
    {
        var outcome = await bench.RunAsync("predict --echoes short --json");

        Assert.Equal((0, "no-reception"), (outcome.ExitCode, outcome.Json.Text("status")));
        Assert.Equal(JsonValueKind.Null, outcome.Json.GetProperty("end_total_db").ValueKind);
        Assert.Contains(Items(outcome.Json, "warnings"), warning => warning.GetString()!.Contains("real receivers work"));
        Assert.Contains("No reception", (await bench.RunAsync("predict --echoes short")).Output);
    }

    [Fact]
    public async Task The_tolerance_curve_is_flat_in_the_guard_and_falls_to_the_bucket_past_the_equaliser_limit()
    {
        var json = (await bench.RunAsync("predict --tolerance --equaliser-limit 60us --delays 6us,17us,61us --json")).Json;

        // 10 µs beyond the guard, ENF/P is 0.09 + 0.0093, or −10.03 dB.
        Assert.Equal([0, -8.97, -19], Items(json, "tolerance").Select(point => Math.Round(point.Number("echo_level_db"), 2)));
        Assert.Contains("100.00 -19.00 █·····", Squeezed((await bench.RunAsync("predict --tolerance")).Output));
    }

    [Fact]
    public async Task The_nearest_whole_ripples_are_the_articles_table_1_delays()
    {
        var json = (await bench.RunAsync("predict --ripples --delays 0.5us,0.9us,9.9us,13us --json")).Json;

        Assert.Equal([0.53, 0.92, 9.86, 13.01], Items(json, "ripples").Select(row => Math.Round(row.Number("nearest_delay_us"), 2)));
        Assert.Equal([4, 7, 75, 99], Items(json, "ripples").Select(row => row.Number("nearest_ripples")));
    }

    [Fact]
    public async Task Modes_are_compared_with_the_standards_bit_rates_and_the_needed_guard_is_named()
    {
        var modes = Items((await bench.RunAsync("predict --modes guards --json")).Json, "modes");

        Assert.Equal([7, 14, 28, 56, 28, 56, 112, 224], modes.Select(mode => mode.Number("guard_us")));
        Assert.Equal([24.13, 23.42, 22.12, 19.91], modes.Take(4).Select(mode => Math.Round(mode.Number("bit_rate_mbps"), 2)));
        Assert.Contains("inside its guard is 8k-64qam-2/3-1/8.", (await bench.RunAsync("predict --modes guards")).Output);
        Assert.Contains("None of these", (await bench.RunAsync("predict --modes uk,2k-qpsk-1/2-1/4")).Output);
    }

    [Fact]
    public async Task A_given_receiver_keeps_its_margin_and_its_share_of_the_symbol_in_another_mode()
    {
        var outcome = await bench.RunAsync("predict --echo 100us:-20dB --cn-ref 20 --equaliser-limit 60us --modes 8k-qpsk-2/3-1/8 --json");
        var mode = Assert.Single(Items(outcome.Json, "modes"));

        // The standard asks 11.4 dB less of QPSK, and 60 µs in 2K is 240 µs in 8K.
        Assert.Equal(8.6, mode.Number("cn_ref_db"), 1e-9);
        Assert.Equal(0, mode.Number("m"));
    }

    // From a separate program that uses Cho and Yoon's closed form for the BER.
    [Theory]
    [InlineData("5e-2", "qpsk", 4.32255, 0.141061)]
    [InlineData("5e-2", "16qam", 10.51791, 0.025177)]
    [InlineData("5e-2", "64qam", 15.94226, 0.005204)]
    [InlineData("1e-2", "64qam", 19.73536, 0.020718)]
    public async Task The_simulation_of_r_agrees_with_an_independent_one(string rawBer, string constellation, double flatCn, double rPerP)
    {
        var json = (await bench.RunAsync($"predict --simulate-r --echo 0.53us:-10dB --raw-ber {rawBer} --json")).Json;
        var row = Items(json, "r_simulation").Single(row => row.Text("mode")!.Contains(constellation));

        Assert.Equal(flatCn, row.Number("flat_cn_db"), 1e-5);
        Assert.Equal(rPerP, row.Number("r_per_p"), 1e-6);
    }

    [Fact]
    public async Task The_simulation_is_shown_beside_the_articles_figure() =>
        Assert.Matches(@"64qam\S+ \S+ 15\.94 19\.0 \S+ 0\.006\d 0\.0093", Squeezed((await bench.RunAsync("predict --simulate-r")).Output));

    [Fact]
    public async Task A_report_is_written_and_leaves_standard_output_to_the_json()
    {
        var outcome = await bench.RunAsync("predict --isi exact -o table2.html --json");

        Assert.Equal(2.62, outcome.Json.Number("end_total_db"), 0.005);
        Assert.Contains("Wrote table2.html", outcome.Errors);
        Assert.Matches(@"class=""figure"">[^/]*2\.62", File.ReadAllText(bench.PathOf("table2.html")));
    }

    [Theory]
    [InlineData("--echo 9.87us:10dB", "--echo: An echo of +10 dB", "-10dB")]
    [InlineData("--echo 9.87us", "is not an echo", "9.87us:-10dB")]
    [InlineData("--echo 5us:-9dB --echoes table2", "both given", "in a file")]
    [InlineData("--echoes tabel2", "--echoes:", "'table2'")]
    [InlineData("--echoes none --tolerance", "--tolerance has no echo", "leave out")]
    [InlineData("--mode 8k-64qm-2/3-1/32", "--mode:", "'8k-64qam-2/3-1/32'")]
    [InlineData("--modes gaurds", "--modes:", "guards")]
    [InlineData("--isi exakt", "--isi:", "'exact'")]
    [InlineData("--cn-ref 190", "out of range", "up to 60")]
    [InlineData("--system-noise -19", "would end reception", "below -19dBc")]
    [InlineData("--delays 5us", "does nothing", "--tolerance or --ripples")]
    [InlineData("--simulate-r --raw-ber 5", "--raw-ber:", "1e-6 to 0.3")]
    [InlineData("-o echoes.csv", "is HTML", ".html")]
    public async Task A_bad_argument_is_named_with_its_remedy(string options, string cause, string remedy) =>
        (await bench.RunAsync($"predict {options}")).AssertRefused(cause, remedy);

    static List<JsonElement> Items(JsonElement json, string key) => [.. json.GetProperty(key).EnumerateArray()];

    static string Squeezed(string text) => string.Join(' ', text.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
