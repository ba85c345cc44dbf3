using MathNet.Numerics.Statistics;

namespace Bench.Simulation.Tests;

public class InstrumentTraitTests
{
    // −28 dBm in 7.61 MHz, through 4 MHz.
    const double FullNoiseDbm = -30.79;

    static readonly SimulatorSettings NoFloor = TestSetup.Exact with { MeterFloorDbm = -150 };

    static double RiseWithEcho(SimulatorSettings settings, double delayUs, double lossDb)
    {
        var setup = new TestSetup(settings).OnAir(139.9);
        var before = setup.Dbm();
        setup.AddEcho(2, delayUs, lossDb);
        return setup.Dbm() - before;
    }

    static double NoiseAt(TestSetup setup, double attenuationDb)
    {
        setup.Attenuate(attenuationDb);
        return setup.Dbm() - FullNoiseDbm;
    }

    static double Picowatts(TestSetup setup) => 1e12 * TestSetup.Number(setup.Meter.Ask("INIT;:FETC?"));

    [Fact]
    public void Each_added_path_costs_level() => Assert.Equal(2.86, RiseWithEcho(NoFloor with { FaderLossPerPathDb = 0.15 }, 50, 0), 0.005);

    [Fact]
    public void Two_equal_paths_lose_3_dB_if_the_sum_of_amplitudes_is_held() =>
        Assert.Equal(-3.01, RiseWithEcho(NoFloor with { FaderHoldsAmplitudeSum = true }, 50, 0), 0.005);

    [Fact]
    public void Delayed_paths_are_weak() => Assert.Equal(2.815, RiseWithEcho(NoFloor with { EchoLevelErrorDb = -0.4 }, 50, 0), 0.005);

    // With no delay two equal paths add in amplitude. At 0.25 µs one whole ripple fits the filter, and at 0.38 µs one and a half.
    [Theory]
    [InlineData(0, 6.02)]
    [InlineData(0.25, 3.01)]
    [InlineData(0.38, 1.99)]
    public void A_short_echo_ripples_the_power_in_the_filter(double delayUs, double rise) =>
        Assert.Equal(rise, RiseWithEcho(NoFloor with { MeterSeesRipple = true }, delayUs, 0), 0.01);

    [Fact]
    public void A_path_is_turned_once_and_reads_back_so()
    {
        const string Loss = "FSIM:DEL:GRO2:PATH1:LOSS";
        var setup = new TestSetup(NoFloor with { PathTurnedAfter = TimeSpan.FromSeconds(5) }).OnAir(139.9);
        var alone = setup.Dbm();
        setup.AddEcho(2, 50, 0);
        setup.Wait(4.9);
        Assert.Equal("0", setup.Generator.Ask($"{Loss}?"));
        setup.Wait(1);
        Assert.Equal(0.414, setup.Dbm() - alone, 0.005);
        Assert.Equal("10", setup.Generator.Ask($"{Loss}?"));
        setup.Generator.Send($"{Loss} 0");
        setup.Wait(100);
        Assert.Equal("0", setup.Generator.Ask($"{Loss}?"));
    }

    [Fact]
    public void The_noise_wanders_slowly()
    {
        var setup = new TestSetup(NoFloor with { WanderDb = 0.1, WanderTime = TimeSpan.FromSeconds(20) });
        var levels = Enumerable.Range(0, 4000).Select(_ =>
        {
            setup.Wait(1.8);
            return NoiseAt(setup, 0);
        }).ToList();
        Assert.Equal(0.1, levels.StandardDeviation(), 0.015);
        Assert.Equal(Math.Exp(-0.1), Correlation.Pearson(levels.SkipLast(1), levels.Skip(1)), 0.025);
    }

    [Theory]
    [InlineData(40, -36.99)]
    [InlineData(139.9, -40)]
    public void Noise_leaks_round_the_attenuator(double attenuation, double level) =>
        Assert.Equal(level, NoiseAt(new(NoFloor with { LeakDb = 40 }), attenuation), 0.01);

    [Theory]
    [InlineData(32.9, -32.9)]
    [InlineData(33, -32)]
    [InlineData(40, -39)]
    [InlineData(40.1, -40.1)]
    public void The_attenuator_errs_over_part_of_its_range(double attenuation, double level)
    {
        var setup = new TestSetup(NoFloor with { AttenuatorRangeErrorDb = -1 });
        Assert.Equal(level, NoiseAt(setup, attenuation), 0.01);
        Assert.Equal(attenuation, TestSetup.Number(setup.Attenuator.Ask("ATT1:ATT?")));
    }

    [Fact]
    public void A_negative_zero_gives_negative_watts() => Assert.Equal(-100, Picowatts(new(NoFloor with { MeterZeroPw = -100 })), 0.01);

    [Theory]
    [InlineData(4, 30)]
    [InlineData(64, 7.5)]
    public void The_sensors_noise_falls_with_averaging(int count, double picowatts)
    {
        var setup = new TestSetup(NoFloor with { MeterNoisePw = 30 });
        setup.Meter.Send(FormattableString.Invariant($"SENS:AVER:COUN:AUTO OFF;:SENS:AVER:COUN {count};:SENS:POW:AVG:APER 0.02"));
        setup.Meter.Send("INIT");
        setup.Wait(3);
        var readings = Enumerable.Range(0, 1000).Select(_ =>
        {
            setup.Meter.Send("INIT");
            setup.Wait(3);
            return 1e12 * TestSetup.Number(setup.Meter.Ask("FETC?"));
        });
        Assert.Equal(1, readings.StandardDeviation() / picowatts, 0.07);
    }

    [Fact]
    public void A_free_running_meter_follows_with_its_time_constant()
    {
        var setup = new TestSetup(NoFloor with { MeterTimeConstant = TimeSpan.FromSeconds(2), CommandTime = TimeSpan.Zero });
        setup.Attenuate(0);
        setup.Wait(2);
        Assert.Equal(-1.99, setup.Dbm() - FullNoiseDbm, 0.01); // 1 − 1/e
    }
}
