using Bench.Procedures;
using Bench.Simulation;
using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

/// <summary>Every kind of fault that the simulator has: the right number, or a clear failure.</summary>
public class FaultTests
{
    // Only a meter that is set to dBm can wrongly answer in watts.
    static readonly RackSettings Counting = RackSettings.Simulated with
    {
        PowerMeter = RackSettings.Simulated.PowerMeter! with { Unit = PowerUnit.Dbm, Commands = new() { Configure = ["UNIT:POW DBM"] } },
    };

    static readonly RackSettings Averaging = Counting with
    {
        Receiver = Counting.Receiver with
        {
            Commands = new() { Tune = "FREQ {hz}", Lock = "SYNC?", Ber = "BER?" },
            AveragingTime = TimeSpan.FromSeconds(1),
        },
    };

    public static TheoryData<string> Kinds => [.. Enum.GetValues<FaultKind>().Select(kind => kind.Keyword())];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_driver_recovers_from_a_passing_fault(string kind)
    {
        // Some kinds need an exchange that a run has only a few of, and a restart or two in a run is already a bad night.
        var rate = kind switch
        {
            "reboot" or "silent-reset" => 0.003,
            "watts" or "round-setting" or "clamp-setting" or "counter-wrap" or "counter-reset" or "negative-ber" or "stale-value" => 0.08,
            _ => 0.02,
        };

        // Only a gate in which lock is lost can show a false zero.
        var faults =
            new FaultSettings { Passing = kind == "zero-ber" ? "lock-drop" : kind, Lasting = kind == "zero-ber" ? kind : "", Rate = rate };
        var occurred = 0;
        for (var seed = 1; seed <= 4; seed++)
        {
            var setup = new TestSetup(new() { Seed = seed, RatioOnly = seed == 4, Faults = faults });
            AssertTrueEnd(await setup.EndAsync(seed == 4 ? Averaging : Counting));
            Assert.True(setup.Simulator.IsSafe);
            occurred += setup.Simulator.FiredFaults.Count(fault => fault.Kind.Keyword() == kind);
        }

        Assert.True(occurred > 0, "The fault never struck.");
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_lasting_fault_gives_the_right_number_or_a_failure(string kind)
    {
        string[] harmless =
            ["pieces", "terminator", "stray-bytes", "echo", "prompt", "greeting", "endless-errors", "unit-suffix", "zero-ber"];
        var setup = new TestSetup(
            new() { Faults = new() { Lasting = kind, LastingFrom = TimeSpan.FromSeconds(kind == "greeting" ? 0 : 1) } });
        try
        {
            var row = await setup.EndAsync(Counting);
            if (row.Status.IsResult() || harmless.Contains(kind))
            {
                AssertTrueEnd(row);
            }
        }
        catch (InstrumentException error) when (!harmless.Contains(kind))
        {
            Assert.NotEmpty(error.Remedy);
        }

        Assert.InRange(setup.Now.TotalMinutes, 0, 30);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_restart_at_any_moment_of_a_change_of_echoes_loses_no_path(bool dropsTheLink)
    {
        var paths = string.Join(";:",
            from g in Enumerable.Range(1, 2)
            from p in Enumerable.Range(1, 4)
            from key in new[] { "STAT", "LOSS", "ADEL" }
            select FormattableString.Invariant($"FSIM:DEL:GRO{g}:PATH{p}:{key}?"));
        var (wanted, messages) = await ChangeAsync(int.MaxValue);

        Assert.InRange(messages, 7, 12);
        for (var moment = 1; moment <= messages; moment++)
        {
            Assert.Equal(wanted, (await ChangeAsync(moment)).State);
        }

        async Task<(string State, int Messages)> ChangeAsync(int moment)
        {
            var (setup, count) = (new TestSetup(), int.MinValue);
            setup.Doubles["SIM::generator"] = new InterceptingTransport(setup.Simulator.Open("generator"), _ =>
                ++count == moment && setup.Tell("generator", "*RST;*OPC?") == "1" && dropsTheLink
                    ? throw new TransportException(TransportFault.Disconnected, "it restarted", "Wait.")
                    : Task.CompletedTask);
            await using var rack = await setup.OnAirAsync();
            count = 0;
            await rack.EchoSimulator.ApplyAsync(BuiltInEchoes.Table2, Ct);
            var sent = count;
            await rack.EchoSimulator.VerifyAsync(Ct);
            Assert.Equal(moment != int.MaxValue, rack.Modulator.Disturbances > 0);
            return (setup.Tell("generator", $"OUTP?;:POW?;:FSIM?;:{paths}"), sent);
        }
    }

    [Fact]
    public async Task After_a_restart_rf_goes_on_last()
    {
        var setup = new TestSetup();
        await using var rack = await setup.OnAirAsync();
        setup.Tell("generator", "*RST");
        setup.Wire.Clear();

        await rack.Modulator.VerifyAsync(Ct);

        Assert.Equal("OUTP ON", setup.Sent.Last(message => !message.Contains('?')));
        Assert.Equal("1;-40;666000000", setup.Tell("generator", "OUTP?;:POW?;:FREQ?"));
        Assert.Equal(NoticeKind.Recovered, Assert.Single(setup.Notices).Kind);
    }

    [Fact]
    public async Task An_instrument_that_stays_away_is_given_up_after_a_bounded_number_of_tries()
    {
        var setup = new TestSetup(new() { Faults = new() { Lasting = "link-down@attenuator", LastingFrom = TimeSpan.FromSeconds(10) } });
        await using var rack = await setup.OnAirAsync();
        await setup.WaitAsync(10);
        setup.Wire.Clear();

        var error = await Assert.ThrowsAsync<InstrumentException>(() => rack.NoiseAttenuator.SetAsync(new(3100), Ct));

        Assert.Equal("the connection was refused (11 tries)", error.Cause);
        Assert.Equal(10, setup.Wire.Count(step => step.Kind == ExchangeKind.Open));
        Assert.EndsWith("will try to reconnect for 166 s more.", Assert.Single(setup.Notices).Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_generator_that_takes_two_minutes_to_start_again_is_waited_for()
    {
        var (setup, backAt) = (new TestSetup(), TimeSpan.Zero);
        setup.Doubles["SIM::generator"] = new InterceptingTransport(setup.Simulator.Open("generator"), _ =>
            setup.Now < backAt ? throw new TransportException(TransportFault.Disconnected, "it is away", "Wait.") : Task.CompletedTask);
        await using var rack = await setup.OnAirAsync();
        setup.Tell("generator", "*RST");
        backAt = setup.Now + TimeSpan.FromMinutes(2);

        await rack.Modulator.VerifyAsync(Ct);

        Assert.Equal(("1;-40", 1), (setup.Tell("generator", "OUTP?;:POW?"), rack.Modulator.Disturbances));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_unlocked_receivers_ber_of_zero_is_no_reading(bool averages)
    {
        var setup = new TestSetup(new() { RatioOnly = averages, Faults = new() { Lasting = "zero-ber" } });
        await using var rack = await setup.OnAirAsync(averages ? Averaging : Counting);

        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(20), Ct);

        Assert.Equal(BerSample.Unlocked, await rack.Receiver.MeasureAsync(TimeSpan.FromSeconds(1), afterChange: true, Ct));
        Assert.Equal("0.000E+00", setup.Tell("receiver", "BER?"));
    }

    [Fact]
    public async Task An_averaging_receivers_window_is_waited_out_after_a_change()
    {
        var setup = new TestSetup(new() { RatioOnly = true });
        await using var rack = await setup.OnAirAsync(Averaging);
        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(29), Ct);
        await setup.WaitAsync(2);

        // The BER falls a hundredfold, so a hundredth of the old window would double the reading.
        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(31), Ct);
        var sample = await rack.Receiver.MeasureAsync(TimeSpan.FromSeconds(1), afterChange: true, Ct);

        Assert.InRange(sample.Ber!.Value, 1.7e-4, 2.3e-4);
    }
}
