namespace Bench.Cli.Tests;

/// <summary>A verdict stands beside its limit and its margin, and can be demanded of a real rack.</summary>
public sealed class LimitTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Each_row_has_its_own_limit_and_margin()
    {
        bench.Write("plan.json", """
            { "notes": "n", "steps": [
              { "procedure": "cn-ref", "limits": { "maxCn": 20 } },
              { "procedure": "end", "limits": { "maxEnd": 3 } },
              { "procedure": "end", "echoes": "0.92us:-9dB", "limits": { "maxEnd": 0.5 } },
              { "procedure": "end", "echoes": "50us:-3dB", "limits": { "maxEnd": 9 } } ] }
            """);

        var text = (await bench.RunAsync("run plan.json --seed 1 --search adaptive --out s")).Output;
        var rows = (await bench.RunAsync("replay s --json")).Rows;

        Assert.Equal(20 - rows[0].Number("cn_db"), rows[0].Number("cn_margin_db"), 1e-4);
        Assert.Equal((null, 3.0, 0.5), (rows[0].Text("max_end_db"), rows[1].Number("max_end_db"), rows[2].Number("max_end_db")));
        Assert.Equal(3 - rows[1].Number("end_total_db"), rows[1].Number("end_margin_db"), 1e-4);
        Assert.Equal(("s", "n"), (rows[3].Text("session"), rows[3].Text("notes")));
        Assert.Equal(DateTimeOffset.Now, rows[3].GetProperty("started").GetDateTimeOffset(), TimeSpan.FromHours(1));
        Assert.Matches(@"1[89]\.\d\d ± 0\.\d\d +20\.00 +\+[01]\.\d\d +pass", text);
        Assert.Matches(@"table2 .* 3\.00 +\+0\.\d\d +pass", text);
        Assert.Matches(@"0\.92us:-9dB .* 0\.50 +-0\.\d\d +fail", text);
        Assert.Matches(@"50us:-3dB .* 9\.00 +no-reception +fail", text);
    }

    [Theory]
    [InlineData("--require-hardware")]
    [InlineData("--require-hardware --dry-run")]
    [InlineData("--set Safety:RequireHardware=true")]
    public async Task The_built_in_simulator_is_refused_before_a_session_is_made(string options)
    {
        (await bench.RunAsync($"run end --max-end 3 {options}")).AssertRefused("simulated rack", "--config");

        Assert.Empty(Directory.GetFileSystemEntries(bench.Folder));
    }

    [Fact]
    public async Task A_simulator_on_the_network_is_refused_before_rf_is_on_and_again_on_resume()
    {
        await using var served = await Served.StartAsync(bench);

        var run = await bench.RunAsync($"run end --require-hardware --config {Served.Config} --out s");

        run.AssertRefused("is simulated", "Rack:Modulator:Resource");
        (await bench.RunAsync("resume s")).AssertRefused("is simulated", "Rack:Modulator:Resource");
        Assert.DoesNotContain("OUTP ON", File.ReadAllText(bench.PathOf("s/session.jsonl")));
    }
}
