namespace Bench.Cli.Tests;

public sealed class ScpiTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("attenuator ATT1:ATT 30;ATT?", "30")]
    [InlineData("NoiseAttenuator ATT1:ATT 30", "")]
    [InlineData("modulator POW -40;POW?", "-40")]
    [InlineData("SIM::meter *IDN?", "ROHDE&SCHWARZ,NRP18S,SIMULATED,1.0")]
    [InlineData("SIM::meter *IDN? --set Rack:PowerMeter:Driver=none", "ROHDE&SCHWARZ,NRP18S,SIMULATED,1.0")]
    public async Task One_command_gives_its_reply_and_nothing_else(string arguments, string reply)
    {
        var outcome = await bench.RunAsync($"scpi {arguments}");

        Assert.Equal((0, reply, ""), (outcome.ExitCode, outcome.Output.Trim(), outcome.Errors));
    }

    [Theory]
    [InlineData("meter", "FOO?", "-113,\"Undefined header\"")]
    [InlineData("attenuator", "ATT1:ATT 500", "-222,\"Data out of range\"")]
    [InlineData("modulator", "POW?\nOUTP ON", "is not one line of plain ASCII, so it was not sent")]
    public async Task A_refusal_is_shown_and_sets_the_exit_code(string role, string message, string error)
    {
        var outcome = await bench.RunAsync($"scpi {role}", message);

        Assert.Equal((3, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(error, outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_prompt_goes_on_after_an_error_and_ends_at_quit()
    {
        bench.Input = "POW -33\n\nFOO?\nPOW?\nquit\nOUTP?\n";

        var outcome = await bench.RunAsync("scpi modulator");

        Assert.Equal((3, "-33"), (outcome.ExitCode, outcome.Output.Trim()));
    }

    [Fact]
    public async Task An_address_outside_the_rack_is_reached_too()
    {
        await using var served = await Served.StartAsync(bench, "--protocol hislip");

        var outcome = await bench.RunAsync($"scpi {served.ResourceOf(Role.NoiseAttenuator)} ATT1:ATT?");

        Assert.Equal((0, "139.9"), (outcome.ExitCode, outcome.Output.Trim()));
    }

    [Theory]
    [InlineData("atenuator", "Did you mean 'attenuator'?")]
    [InlineData("meter --set Rack:PowerMeter:Driver=none", "The rack has no power meter")]
    [InlineData("receiver --set Rack:Receiver:Driver=manual", "which accepts no commands")]
    public async Task What_is_no_instrument_is_refused(string arguments, string message)
    {
        var outcome = await bench.RunAsync($"scpi {arguments} *IDN?");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors, StringComparison.Ordinal);
    }
}
