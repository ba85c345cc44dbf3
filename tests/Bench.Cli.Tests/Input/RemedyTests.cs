namespace Bench.Cli.Tests;

/// <summary>A remedy must lead to what the user meant, and not to the nearest text that would be accepted.</summary>
public sealed class RemedyTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("run end --mode dvb-t2", "does not cover DVB-T2")]
    [InlineData("run end --mode 32k-256qam-2/3-1/128", "does not cover DVB-T2")]
    [InlineData("run end --mode 8k-64qam-3/5-1/4", "does not cover DVB-T2")]
    [InlineData("predict --modes uk,dvb-t2", "does not cover DVB-T2")]
    [InlineData("run end --mode isdb-t", "only DVB-T")]
    [InlineData("run end --mode 8k-32qam-2/3-1/4", "qpsk, 16qam or 64qam, not '32qam'")]
    [InlineData("run end --mode uk,8k-64qam-2/3-1/4", "in a plan")]
    [InlineData("run end --frequency 474,666", "\"frequencyMHz\": [474, 666]")]
    [InlineData("run end --frequency 474,666,690", "\"frequencyMHz\": [474, 666, 690]")]
    [InlineData("run end --frequency 474 666", "takes one value")]
    [InlineData("run end --frequency 474000000", "474000000Hz")]
    [InlineData("run end --level -40,-50", "\"levelDbm\": [-40, -50]")]
    [InlineData("run end --level 1mV", "-40dBm")]
    [InlineData("run end --level 60", "60dBuV")]
    [InlineData("run end --level 60dBuVemf", "6 dB below the EMF")]
    [InlineData("run end --device Box 7", "double quotes")]
    [InlineData("report night --device X", "bench annotate")]
    [InlineData("replay --seed 1", "option of: run")]
    public async Task The_remedy_makes_no_false_guess(string command, string remedy)
    {
        var outcome = await bench.RunAsync(command);

        outcome.AssertRefused("", remedy);
        Assert.DoesNotContain("Did you mean", outcome.Errors);
    }

    [Theory]
    [InlineData("report week/night/report.html", "not a session", "folder: week")]
    [InlineData("export week/night/results.csv", "not a session", "folder: week")]
    [InlineData("replay week", "a folder of sessions", "list sessions week")]
    [InlineData("replay week/nihgt", "no session", "night'?")]
    [InlineData("run week/night", "is a session", "bench resume")]
    [InlineData("run end -o night", "'-o'", "'--out'")]
    [InlineData("compare a b", "'compare'", "'report'")]
    public async Task A_near_miss_leads_to_what_was_meant(string command, string cause, string remedy)
    {
        await bench.RunAsync("run cn-ref --search adaptive --out week/night");

        (await bench.RunAsync(command)).AssertRefused(cause, remedy);
    }

    // 0 dBm is 107.0 dBµV across 50 Ω, and 108.75 dBµV across 75 Ω.
    [Theory]
    [InlineData("60dBuV", -46.99, "50 Ω")]
    [InlineData("60 dB(µV) @ 75 Ω", -48.75, "75 Ω")]
    [InlineData("0dBmV/75ohm", -48.75, "75 Ω")]
    public async Task A_level_in_microvolts_is_converted_and_its_impedance_is_stated(string level, double dbm, string impedance)
    {
        var run = await bench.RunAsync("run cn-ref --search adaptive --json --level", level);

        Assert.Equal(dbm, run.Rows[0].Number("level_dbm"));
        Assert.Contains($"60 dBµV across {impedance}", run.Errors);
    }

    [Fact]
    public async Task A_plan_takes_microvolts_too_and_the_safety_limit_still_applies()
    {
        bench.Write("plan.json", """{ "levelDbm": "60dBuV", "steps": [{ "procedure": "cn-ref" }] }""");

        Assert.Contains("-46.99 dBm (60 dBµV across 50 Ω)", (await bench.RunAsync("run plan.json")).Output);
        (await bench.RunAsync("run end --level 100dBuV")).AssertRefused("-6.99 dBm", "Safety:MaxLevelDbm");
    }
}
