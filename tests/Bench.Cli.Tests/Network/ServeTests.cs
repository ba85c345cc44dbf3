using System.Net;
using System.Net.Sockets;
using Bench.Doubles;
using Bench.Simulation;
using Bench.Visa;

namespace Bench.Cli.Tests;

public sealed class ServeTests : IDisposable
{
    readonly Workbench bench = new() { RackClock = new VirtualClock() };

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task It_listens_on_loopback_lists_the_addresses_and_frees_them_when_stopped()
    {
        await using var served = await Served.StartAsync(bench);
        var meter = served.ResourceOf(Role.PowerMeter);

        var outcome = await served.StopAsync();

        Assert.Matches(@"^TCPIP::127\.0\.0\.1::\d+::SOCKET$", meter);
        Assert.Matches($"meter +{meter}", outcome.Output);
        Assert.Contains("bench run end --config served.json", outcome.Output);
        Assert.Equal(130, outcome.ExitCode);
        await Talk.FailsAsync(TransportFault.Disconnected, () => Talk.To($"{meter}").OpenedAsync());
    }

    [Fact]
    public async Task The_written_settings_keep_what_was_said_of_the_simulated_rack()
    {
        bench.Write("ratio.json", """
            {
              "Simulator": { "RatioOnly": true },
              "Rack": {
                "Modulator": { "Driver": "rs-sfu", "Resource": "SIM::generator" },
                "EchoSimulator": { "Driver": "rs-sfu", "Resource": "SIM::generator", "Holds": "direct" },
                "NoiseAttenuator": { "Driver": "rs-sfu", "Resource": "SIM::generator" },
                "Receiver": {
                  "Driver": "scpi-receiver", "Resource": "SIM::receiver", "AveragingTime": "1s",
                  "Commands": { "Setup": ["*CLS", "*RST"], "Tune": "FREQ {hz}", "Lock": "SYNC?", "Ber": "BER?" }
                }
              }
            }
            """);
        await using var served = await Served.StartAsync(bench, "--config ratio.json --seed 1");

        var row = (await bench.RunAsync("run cn-ref --config served.json --json")).Rows[0];

        Assert.Equal("generator", row.Text("cn_ref_source"));
        Assert.Equal(19, row.Number("cn_ref_db"), 0.1);
    }

    [Fact]
    public async Task Serving_again_writes_its_own_file_again()
    {
        await (await Served.StartAsync(bench)).DisposeAsync();
        File.SetLastWriteTimeUtc(bench.PathOf(Served.Config), DateTime.UnixEpoch);

        await using var served = await Served.StartAsync(bench, "--protocol hislip");

        Assert.Contains("hislip3", served.ResourceOf(Role.Receiver));
    }

    [Theory]
    [InlineData("""{ "Rack": { "Modulator": { "Resource": "TCPIP::192.0.2.1::INSTR" } } }""")]
    [InlineData("""{ "Rack": { "Modulator": { "Resource": "TCPIP::127.0.0.1::INSTR" } }, "Search": { "Gate": "2s" } }""")]
    [InlineData("notes")]
    public async Task Other_settings_are_not_written_over(string text)
    {
        bench.Write("mine.json", text);

        var outcome = await bench.RunAsync("sim serve --port 0 --write-config mine.json");

        Assert.Equal((2, text), (outcome.ExitCode, File.ReadAllText(bench.PathOf("mine.json"))));
        Assert.Contains("is not written over", outcome.Errors);
    }

    [Theory]
    [InlineData("--protocol hislp", "hislip")]
    [InlineData("--port 70000", "not a port")]
    [InlineData("--port 65534", "Give a lower port")]
    [InlineData("--listen 5025", "not an IP address")]
    [InlineData("--listen 127.0.0.1:5025", "--port gives the port")]
    [InlineData("--set Simulator:Faults:Passing=late-replay", "late-reply")]
    public async Task A_bad_option_is_told_why(string options, string expected)
    {
        var outcome = await bench.RunAsync($"sim serve {options}");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(expected, outcome.Errors);
    }

    [Fact]
    public async Task A_port_that_was_asked_for_and_is_taken_is_an_error()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        var outcome = await bench.RunAsync($"sim serve --protocol hislip --port {((IPEndPoint)taken.LocalEndpoint).Port}");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains($"Cannot listen on {taken.LocalEndpoint}", outcome.Errors);
    }

    [Fact]
    public async Task A_second_rack_finds_the_usual_port_taken_and_says_so()
    {
        await using var first = await RackServer.StartAsync(new(new()), ServedProtocol.Hislip, IPAddress.Loopback, port: null);
        await using var second = await RackServer.StartAsync(new(new()), ServedProtocol.Hislip, IPAddress.Loopback, port: null);

        Assert.NotEqual(first.Resources["meter"], second.Resources["meter"]);
        Assert.Contains("127.0.0.1:4880", second.PortNote);
    }
}
