using Bench.Doubles;
using Bench.Simulation;
using Bench.Visa;

namespace Bench.Cli.Tests;

/// <summary><c>bench run end</c> over each real transport. Both ends share one virtual clock, so the gates take no real time.</summary>
public sealed class EndOverTransportsTests : IDisposable
{
    // The article's Table 2 by the exact rule, with a sync offset of 0.5 µs.
    const double TrueEndDb = 2.64;

    static readonly Dictionary<Role, string> Instruments = new()
    {
        [Role.Modulator] = "generator",
        [Role.EchoSimulator] = "generator",
        [Role.NoiseAttenuator] = "attenuator",
        [Role.PowerMeter] = "meter",
        [Role.Receiver] = "receiver",
    };

    readonly Workbench bench = new() { RackClock = new VirtualClock() };

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("socket", "::SOCKET")]
    [InlineData("vxi11", "::inst3::")]
    [InlineData("hislip", "::hislip3,")]
    public async Task Against_sim_serve(string protocol, string mark)
    {
        await using var served = await Served.StartAsync(bench, $"--protocol {protocol} --seed 1");

        await MeasureAsync("--config", Served.Config);

        Assert.Contains(mark, served.ResourceOf(Role.Receiver));
        await using var generator = await Talk.To($"{served.ResourceOf(Role.Modulator)}").OpenedAsync();
        Assert.Equal("666000000;0\n", await generator.QueryAsync("FREQ?;:OUTP?"));
        Assert.Equal(0, (await bench.RunAsync("replay session --wire")).ExitCode);
    }

    [Fact]
    public async Task Over_serial_ports()
    {
        await using var served = await Served.StartAsync(bench, "--seed 1");
        var ports = Instruments.DistinctBy(pair => pair.Value)
            .ToDictionary(pair => pair.Value, pair => new PseudoTerminal(ResourceName.Parse(served.ResourceOf(pair.Key)).Port!.Value));
        try
        {
            await MeasureAsync(At(name => $"ASRL{ports[name].Device}::INSTR"));
        }
        finally
        {
            await Task.WhenAll(ports.Values.Select(port => port.DisposeAsync().AsTask()));
        }
    }

    [Fact]
    public async Task Over_one_Prologix_adapter()
    {
        var rack = new SimulatedRack(new() { Seed = 1 }, bench.RackClock);
        var addresses = Instruments.Values.Distinct().Index().ToDictionary(pair => pair.Item, pair => Numbers.Format(pair.Index + 20));
        Dictionary<string, ITransport> bus = [];
        foreach (var (name, address) in addresses)
        {
            bus[address] = await rack.Open(name).OpenedAsync();
        }

        await using var adapter = new PrologixDouble(bus);

        await MeasureAsync(At(name => $"PRLGX-TCPIP::127.0.0.1,{adapter.Port}::{addresses[name]}::INSTR"));

        Assert.Equal((true, 1, 0), (rack.IsSafe, adapter.Connections, adapter.EepromWrites));
    }

    static string[] At(Func<string, string> resourceOf) =>
        [.. Instruments.SelectMany(pair => new[] { "--set", $"Rack:{pair.Key}:Resource={resourceOf(pair.Value)}" })];

    async Task MeasureAsync(params string[] rack)
    {
        // Timeouts run on the real clock, and must hold on a machine that is busy with other tests.
        var patience = Instruments.Keys.SelectMany(role => new[] { "--set", $"Rack:{role}:Timeout=30s" });
        var outcome = await bench.RunAsync("run end --json --out session", [.. rack, .. patience]);

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        var row = Assert.Single(outcome.Rows);
        Assert.Equal(TrueEndDb, row.Number("end_total_db"), 0.12);
        Assert.Equal(19, row.Number("cn_ref_db"), 0.1);
        Assert.True(row.GetProperty("simulated").GetBoolean());
        Assert.DoesNotContain("\"recovered\"", File.ReadAllText(bench.PathOf("session/session.jsonl")));
    }
}
