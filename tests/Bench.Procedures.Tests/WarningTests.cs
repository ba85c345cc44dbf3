namespace Bench.Procedures.Tests;

/// <summary>Figures that look sound, and are not.</summary>
public class WarningTests
{
    static readonly Job Table2 = new("end", Signal.Default);
    static readonly SimulatedRun Run = new();

    [Fact]
    public async Task A_sound_run_has_none() => Assert.Empty((await Run.RunAsync(Table2)).Warnings);

    [Fact]
    public async Task A_given_CN_REF_cannot_pass_a_receiver_that_was_measured_to_fail()
    {
        var run = Run with { Method = new() { Model = new() { CnRefDb = 17 } } };

        var results = await run.RunAsync(Table2 with { MaxCn = new(21) });

        // The simulated receiver needs 19.0 dB, and 2.64 dB more with these echoes.
        Assert.Equal(21.64, results.Rows[0].CnDb!.Value, 0.1);
        Assert.Equal(Verdict.Fail, results.Verdict);
        Assert.Contains(results.Warnings, warning => warning.Contains("given as 17.0 dB, but was measured as 19.0 dB"));
    }

    [Theory]
    [InlineData("end")]
    [InlineData("cn-ref")]
    public async Task A_meter_without_its_filter_makes_the_receiver_better_than_ideal_and_cannot_pass_it(string procedure)
    {
        var run = Run.With(simulator => simulator with { MeterFilterMHz = 30 });

        var results = await run.RunAsync(new Job(procedure, Signal.Default) { MaxCn = new(18) });

        Assert.Equal((Verdict.Inconclusive, null), (results.Verdict, results.Rows[0].CnDb));
        Assert.Contains(results.Warnings, warning => warning.Contains("ideal receiver"));
    }

    [Fact]
    public async Task A_held_level_that_is_set_is_checked_unless_the_checks_are_off()
    {
        var run = Run with { Rack = Run.Rack with { EchoSimulator = Run.Rack.EchoSimulator with { Holds = Drivers.Holding.Total } } };

        var trusted = (await run.Searching(search => search with { Checks = CheckLevel.None }).RunAsync(Table2)).Rows[0];
        var measured = (await run.RunAsync(Table2)).Rows[0];

        Assert.Equal((HeldLevel.Total, false), (trusted.Holds, trusted.HoldsMeasured));
        Assert.Equal("fader-gain attenuator-step closing-reference relock settling system-noise error-response", trusted.ChecksSkipped);
        Assert.Equal((HeldLevel.Direct, true, null), (measured.Holds, measured.HoldsMeasured, measured.ChecksSkipped));
    }

    [Fact]
    public async Task A_limit_on_CN_is_refused_where_nothing_can_measure_it()
    {
        var fader = Run.Rack.EchoSimulator with { Holds = Drivers.Holding.Direct };
        var run = Run with { Rack = Run.Rack with { EchoSimulator = fader, PowerMeter = null } };

        await Assert.ThrowsAsync<InputException>(() => run.RunAsync(Table2 with { MaxCn = new(22) }));
    }
}
