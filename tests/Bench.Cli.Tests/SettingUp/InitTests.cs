using Bench.Drivers;

namespace Bench.Cli.Tests;

public sealed class InitTests : IDisposable
{
    static readonly string[] Flags = ["--modulator", "--echo-simulator", "--attenuator", "--meter", "--receiver"];

    readonly Workbench bench = new() { RackClock = new VirtualClock() };

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task From_an_empty_folder_to_an_end_over_the_network()
    {
        await using var served = await Served.StartAsync(bench, "--seed 1");

        var init = await bench.RunAsync(
            $"init --modulator rs-sfu={served.ResourceOf(Role.Modulator)} --attenuator rs-rsc={served.ResourceOf(Role.NoiseAttenuator)} "
            + $"--meter rs-nrp={served.ResourceOf(Role.PowerMeter)} --receiver scpi-receiver={served.ResourceOf(Role.Receiver)}");
        var unfinished = await bench.RunAsync("check");
        bench.Write("appsettings.json", File.ReadAllText(bench.PathOf("appsettings.json"))
            .Replace("\"Tune\": \"\"", "\"Tune\": \"FREQ {hz}\"").Replace("\"Lock\": \"\"", "\"Lock\": \"SYNC?\"")
            .Replace("\"Counts\": \"\"", "\"Counts\": \"BER:COUN?\""));
        var withoutRf = await bench.RunAsync("check --no-rf");
        var check = await bench.RunAsync("check");
        var output = await bench.RunAsync("scpi modulator OUTP?");
        var run = await bench.RunAsync("run end --search adaptive --json");

        Assert.Contains("Rack:Receiver:Commands:Lock", init.Output, StringComparison.Ordinal);
        Assert.Equal((2, 0, 0), (unfinished.ExitCode, withoutRf.ExitCode, check.ExitCode));
        Assert.DoesNotContain("Signal at the meter", withoutRf.Output, StringComparison.Ordinal);
        Assert.Equal("0", output.Output.Trim());
        Assert.Equal(2.64, run.Rows[0].Number("end_total_db"), 0.1);
    }

    [Fact]
    public async Task Every_driver_gets_a_file_that_loads_and_holds_no_address()
    {
        foreach (var (role, driver) in Catalogue.Entries.SelectMany(entry => entry.Roles.Select(role => (role, entry.Name))))
        {
            Assert.Equal(0, (await bench.RunAsync($"init --force {Flags[(int)role]} {driver}")).ExitCode);

            // Another role is still blank, so nothing can be dialled.
            var check = await bench.RunAsync("check");
            Assert.Equal(2, check.ExitCode);
            Assert.Matches(@"^error: Rack:\w+:[\w:]+: (There is no address|The driver \S+ needs this setting)", check.Errors);
        }
    }

    [Theory]
    [InlineData("--receiver manual", "adaptive", "ber")]
    [InlineData("--attenuator manual", "adaptive", null)]
    [InlineData("--receiver manual --criterion esr5", "step", "esr5")]
    [InlineData("", "step", null)]
    public async Task An_operator_gets_the_search_with_the_fewest_prompts(string options, string method, string? criterion)
    {
        await bench.RunAsync($"init {options}");

        var search = bench.Workspace.LoadSettings().Search;

        Assert.Equal((method, criterion), (search.Method.Keyword(), search.Criterion?.ToString()));
    }

    [Theory]
    [InlineData("scpi-receiver", "\"Failures\": \"\"")]
    [InlineData("program", "\"Prints\": \"failures\"")]
    public async Task A_criterion_of_the_picture_gets_the_key_that_gives_failures(string receiver, string key)
    {
        await bench.RunAsync($"init --receiver {receiver} --criterion clean:30s");

        Assert.Contains(key, File.ReadAllText(bench.PathOf("appsettings.json")), StringComparison.Ordinal);
        Assert.Equal("rs-sfu", bench.Workspace.LoadSettings().Rack.Modulator.Driver);
    }

    [Fact]
    public async Task A_file_that_is_there_is_kept()
    {
        bench.Write("appsettings.json", "mine");

        var outcome = await bench.RunAsync("init");

        Assert.Equal((2, "mine"), (outcome.ExitCode, File.ReadAllText(bench.PathOf("appsettings.json"))));
        Assert.Contains("--force", outcome.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--meter rs-npr", "--meter: 'rs-npr' is not a driver for this role.\n  fix: Did you mean 'rs-nrp'?")]
    [InlineData("--modulator rs-sfu=192.0.2.1", "Write TCPIP::host::5025::SOCKET")]
    public async Task A_bad_choice_writes_nothing(string options, string message)
    {
        var outcome = await bench.RunAsync($"init {options}");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(bench.Folder));
    }
}
