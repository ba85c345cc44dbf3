using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Bench.Drivers;

namespace Bench.Cli.Tests;

/// <summary>
/// Racks other than the default one: those that must give the simulator's END of 2.64 dB, and those that must be stopped.
/// </summary>
public sealed class OtherRacksTests : IDisposable
{
    static readonly string Page = File.ReadAllText(Path.Combine(Workbench.Repository, "docs/instruments.md"));

    readonly Workbench bench = new() { RackClock = new VirtualClock() };

    string Journal => File.Exists(bench.PathOf("s/session.jsonl")) ? File.ReadAllText(bench.PathOf("s/session.jsonl")) : "";

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("step", "direct")]
    [InlineData("adaptive", "total")]
    public async Task One_sfu_and_a_receiver_are_enough(string search, string holds)
    {
        bench.Write("rack.json", $$"""
            { "Simulator": { "Holds": "{{holds}}" }, "Rack": {
              "Modulator": { "Driver": "rs-sfu", "Resource": "SIM::generator" },
              "EchoSimulator": { "Driver": "rs-sfu", "Resource": "SIM::generator", "Holds": "{{holds}}" },
              "NoiseAttenuator": { "Driver": "rs-sfu", "Resource": "SIM::generator" },
              "Receiver": { "Driver": "scpi-receiver", "Resource": "SIM::receiver",
                "Commands": { "Tune": "FREQ {hz}", "Lock": "SYNC?", "Counts": "BER:COUN?" } } } }
            """);

        var row = await TrueEndAsync($"run end --config rack.json --search {search}");

        Assert.Equal(19, row.Number("cn_ref_db"), 0.05);
        Assert.DoesNotMatch("SIM::(attenuator|meter)", Journal);
    }

    [Theory]
    [InlineData("step")]
    [InlineData("adaptive")]
    public async Task An_attenuator_with_steps_of_a_quarter_db_is_found_out_and_serves(string search)
    {
        await TrueEndAsync(
            $"run end --search {search} --set Simulator:AttenuatorStepDb=0.25 --set Simulator:AttenuatorMaxDb=90 "
            + "--set Rack:NoiseAttenuator:MaxDb=90");

        Assert.Matches(@"ATT1:ATT 3\d\.[27]5", Journal);
    }

    [Fact]
    public async Task The_manuals_own_attenuator_runs_as_it_is_written()
    {
        var example =
            Regex.Match(Page, @"into `(?<file>\S+)`.*?```json\n(?<json>.*?)\n```\s+bench (?<command>[^\n]+)", RegexOptions.Singleline)
                .Groups;
        bench.Write(example["file"].Value, example["json"].Value);

        await TrueEndAsync(example["command"].Value);

        Assert.InRange(example["json"].Value.Split('\n').Length, 1, 20);
        Assert.Contains("ATTenuator:ATTenuation 110.00", Journal, StringComparison.Ordinal);
    }

    [Fact]
    public void The_manual_has_every_driver_and_every_key()
    {
        var sections =
            new[] { ("Commands:", typeof(CommandSettings)), ("Replies:", typeof(ReplySettings)), ("Fader:", typeof(FaderSettings)) };
        var keys = sections.Append(("", typeof(InstrumentSettings)))
            .SelectMany(section => Binder.KeysOf(section.Item2).Select(key => section.Item1 + key.Name));

        Assert.All(keys.Concat(Catalogue.Entries.Select(entry => entry.Name)), name => Assert.Matches($"`{name}[`:]", Page));
    }

    [Fact]
    public async Task A_wrong_address_stops_the_run_before_rf_goes_on()
    {
        // A port of our own on which nothing listens.
        using var deaf = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        deaf.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var address = $"TCPIP::127.0.0.1::{Numbers.Format(((IPEndPoint)deaf.LocalEndPoint!).Port)}::SOCKET";
        await using var served = await Served.StartAsync(bench);

        await StopsAsync(
            $"--config {Served.Config} --set Rack:Receiver:Resource={address}",
            $"Receiver (scpi-receiver) at {address}", "refused a connection", "Check the address");
    }

    [Theory]
    [InlineData(
        "--set Rack:NoiseAttenuator:Resource=SIM::receiver --set Rack:Receiver:Resource=SIM::attenuator",
        "NoiseAttenuator (rs-rsc) at SIM::receiver", "the driver expects Rohde&Schwarz,RSC", "two addresses are not swapped")]
    [InlineData(
        "--set Simulator:Options=SFU-K1,SFU-K40",
        "EchoSimulator (rs-sfu) at SIM::generator", "the option SFU-B30 is not installed", "Use an instrument that has it")]
    [InlineData("--echo 6000us:-10dB", "EchoSimulator (rs-sfu) at SIM::generator", "reaches the echo at 6000", "Use shorter delays")]
    [InlineData("--echo 5us:-60dB", "EchoSimulator (rs-sfu) at SIM::generator", "range from 0 to -50 dB", "Change that echo's level")]
    public Task A_rack_that_cannot_serve_stops_the_run_before_rf_goes_on(string options, string who, string cause, string remedy) =>
        StopsAsync(options, who, cause, remedy);

    async Task StopsAsync(string options, string who, string cause, string remedy)
    {
        var outcome = await bench.RunAsync($"run end --out s {options}");

        Assert.InRange(outcome.ExitCode, 2, 3);
        Assert.Matches($@"(?s){Regex.Escape(who)}.*{Regex.Escape(cause)}.*fix:.*{Regex.Escape(remedy)}", outcome.Errors);
        Assert.DoesNotContain("OUTP ON", Journal, StringComparison.Ordinal);
    }

    async Task<System.Text.Json.JsonElement> TrueEndAsync(string commandLine)
    {
        var outcome = await bench.RunAsync($"{commandLine} --seed 1 --out s --json");

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Equal(2.64, outcome.Rows[0].Number("end_total_db"), 0.1);
        Assert.Contains("OUTP ON", Journal, StringComparison.Ordinal);
        return outcome.Rows[0];
    }
}
