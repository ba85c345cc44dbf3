using System.Text.Json;

namespace Bench.Cli.Tests;

public sealed class CheckTests : IDisposable
{
    const string OwnNoise = "Rack:NoiseAttenuator:Driver=rs-sfu Rack:NoiseAttenuator:Resource=SIM::generator";
    const string NoMeter = "Rack:PowerMeter:Driver=none Rack:EchoSimulator:Holds=direct";

    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_working_rack_passes_every_step()
    {
        var outcome = await bench.RunAsync("check --set Simulator:Seed=1");

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Errors));
        Assert.Contains("options SFU-K1, SFU-K30", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("0.00 dB to 139.90 dB in steps of 0.10 dB", outcome.Output, StringComparison.Ordinal);

        // The page shows the chain's part of this very output.
        var shown = File.ReadLines(Path.Combine(Workbench.Repository, "docs/first-measurement.md"))
            .Where(line => line.StartsWith("    ok ", StringComparison.Ordinal)).Select(line => line[4..41]);
        var lines = outcome.Output.ReplaceLineEndings("\n").Split("\n\n")[2].Split('\n');
        Assert.Equal(shown, lines.Skip(1).Select(line => line[..37]));
    }

    [Theory]
    [InlineData($"{OwnNoise} Simulator:NoiseFollowsSignal=true")]
    [InlineData($"{OwnNoise} {NoMeter}")]
    [InlineData(NoMeter)]
    [InlineData("Simulator:Holds=total Simulator:AttenuatorStepDb=1 Simulator:AttenuatorMaxDb=100 Rack:NoiseAttenuator:MaxDb=100")]
    [InlineData("Simulator:PaddedCounter=true Rack:Receiver:PaddedCounts=true Rack:Receiver:AveragingTime=1s")]
    [InlineData("Signal:Mode=8k-qpsk-1/2-1/4")]
    public async Task Other_working_racks_pass_too(string settings)
    {
        var (outcome, steps) = await CheckAsync(settings);

        Assert.Equal(0, outcome.ExitCode);
        Assert.DoesNotContain(steps, step => step.Text("fix") is not null);
        Assert.Equal(("An echo makes a difference", "ok"), (steps[^1].Text("name"), steps[^1].Text("result")));
    }

    [Theory]
    [InlineData("Simulator:MeterFloorDbm=-30", "Signal at the meter", "the cable from the coupler to the meter")]
    [InlineData("Simulator:NoiseLevelDbm=-120", "Noise at the meter", "the noise source is on")]
    [InlineData($"Simulator:NoiseLevelDbm=-120 {NoMeter}", "BER rises with noise", "The noise never reaches the threshold")]
    [InlineData("Simulator:AttenuatorErrorDb=2", "Noise at the meter", "goes through this attenuator")]
    [InlineData($"{OwnNoise} Simulator:MeterFilterMHz=100", "Noise at the meter", "NoiseBandwidthMHz")]
    [InlineData("Rack:EchoSimulator:Holds=total", "Echo simulator's held level", "which is wrong")]
    [InlineData("Rack:PowerMeter:Driver=none", "Echo simulator's held level", "Set Rack:EchoSimulator:Holds")]
    [InlineData("Rack:Receiver:Commands:Tune=", "Lock", "the cable from the coupler to the receiver")]
    [InlineData("Simulator:LockMarginDb=0", "BER rises with noise", "before Reed-Solomon")]
    [InlineData($"Rack:EchoSimulator:Driver=manual {NoMeter}", "An echo makes a difference", "goes through this echo simulator")]
    [InlineData("Simulator:Options=SFU-K1", "EchoSimulator", "Use an instrument that has it")]
    [InlineData("Simulator:Faults:Lasting=ignore-setting@attenuator Simulator:Faults:LastingFrom=1s", "NoiseAttenuator", "Check StepDb")]
    public async Task The_first_step_that_fails_names_the_likely_cause(string settings, string name, string fix)
    {
        // An operator who presses Enter and does nothing is a fader that is not in circuit.
        bench.Input = "\n\n\n";

        var (outcome, steps) = await CheckAsync(settings);

        var first = steps.First(step => step.Text("result") == "failed");
        Assert.Equal((3, name), (outcome.ExitCode, first.Text("name")));
        Assert.Contains(fix, first.Text("fix"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Search:Criterion=clean:30s", "ok")]
    [InlineData("Search:Criterion=esr5 Rack:Receiver:Commands:Lock=*OPC? Rack:Receiver:Commands:Failures=FAIL:COUN?", "failed")]
    public async Task A_counter_of_failures_must_notice_a_lost_picture(string settings, string result)
    {
        var (outcome, steps) = await CheckAsync(settings);

        Assert.Equal(result == "ok" ? 0 : 3, outcome.ExitCode);
        Assert.Equal(("A lost picture is noticed", result), (steps[^1].Text("name"), steps[^1].Text("result")));
    }

    [Theory]
    [InlineData(14, "No receiver is that good")]
    [InlineData(26, "the one after Viterbi")]
    public async Task An_unlikely_cn_is_a_warning(int cnDb, string fix)
    {
        var (outcome, steps) = await CheckAsync($"Simulator:CnRefDb={Numbers.Format(cnDb)}");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains(fix, Assert.Single(steps, step => step.Text("result") == "warning").Text("fix"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Every_instrument_is_tried_although_one_fails()
    {
        var (_, steps) = await CheckAsync("Rack:NoiseAttenuator:Resource=SIM::meter Rack:PowerMeter:Resource=SIM::attenuator");

        Assert.Equal(["ok", "ok", "failed", "failed", "ok"], steps.Select(step => step.Text("result")));
        Assert.Contains("sent:  *IDN?", steps[2].Text("seen"), StringComparison.Ordinal);
    }

    async Task<(Outcome, List<JsonElement>)> CheckAsync(string settings)
    {
        var outcome = await bench.RunAsync($"check --json --set Simulator:Seed=1 --set {settings.Replace(" ", " --set ")}");
        return (outcome, [.. outcome.Json.GetProperty("steps").EnumerateArray()]);
    }
}
