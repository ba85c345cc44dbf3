using Bench.Benchmarks;
using Bench.Simulation;

namespace Bench.Cli.Tests;

/// <summary>The start of the benchmarks' soak, and proof that its judge can find fault.</summary>
public sealed class SoakTests
{
    const int Runs = 200;

    [Fact]
    public async Task Random_faults_give_the_right_number_or_a_clear_failure_and_leave_the_rack_safe()
    {
        var outcomes = await SoakRun.ManyAsync(Runs, firstSeed: 1);

        var broken = outcomes.Where(outcome => outcome.Breaches.Count > 0).ToList();
        Assert.True(broken.Count == 0, string.Join('\n', broken));

        // A zero BER needs a gate in which lock was lost, which so few runs may never have.
        var struck = outcomes.SelectMany(outcome => outcome.Faults).Select(fault => fault.Kind);
        Assert.Empty(Enum.GetValues<FaultKind>().Except([.. struck, FaultKind.ZeroBer]));

        // About 150 of the runs have passing faults only. If 1 % of such runs gave up, more than four would be a surprise.
        var gaveUp = outcomes.Where(outcome => outcome.GaveUpOnPassingFaults).ToList();
        Assert.True(gaveUp.Count <= 4, string.Join('\n', gaveUp));
    }

    [Fact]
    public async Task A_result_that_is_off_is_found_out()
    {
        var run = new SimulatedRun();

        // With no meter, nothing can show that the given level is wrong.
        var fader = run.Rack.EchoSimulator with { Holds = Drivers.Holding.Total };
        var misled = run with { Rack = run.Rack with { EchoSimulator = fader, PowerMeter = null } };
        misled = misled with { Method = misled.Method with { Model = misled.Method.Model with { CnRefDb = 19 } } };

        var outcome = await new SoakRun(CaseOf(misled)).RunAsync();

        Assert.Null(outcome.Failure);
        Assert.Equal(Breach.WrongResult, Assert.Single(outcome.Breaches).Kind);
        Assert.Contains("truly 2.64", outcome.Breaches[0].What);
    }

    [Fact]
    public async Task A_rack_that_is_left_unsafe_is_found_out()
    {
        var run = new SimulatedRun();
        var shortRange = run with { Rack = run.Rack with { NoiseAttenuator = run.Rack.NoiseAttenuator with { MaxDb = 100 } } };

        var outcome = await new SoakRun(CaseOf(shortRange)).RunAsync();

        Assert.Equal((Breach.UnsafeRack, "the attenuator is not safe, and nothing says so"), Assert.Single(outcome.Breaches));
    }

    [Fact]
    public async Task A_run_that_goes_on_for_hours_counts_as_hung()
    {
        var endless = new SimulatedRun().Searching(search => search with { Gate = TimeSpan.FromHours(1) }).WithRatioOnlyReceiver();

        var outcome = await new SoakRun(CaseOf(endless)).RunAsync();

        Assert.Equal(Breach.Hang, Assert.Single(outcome.Breaches).Kind);
    }

    static SoakCase CaseOf(SimulatedRun run) =>
        new(1, Ordeal.EveryKind, run, new("end", Signal.Default) { Echoes = BuiltInEchoes.Table2 }, null);
}
