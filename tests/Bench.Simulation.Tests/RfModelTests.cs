using Bench.Core;
using MathNet.Numerics.Statistics;

namespace Bench.Simulation.Tests;

public class RfModelTests
{
    // The UK mode: 1512 cells of 6 bits at rate 2/3, every 231 µs.
    const double BitRate = 1512 * 4 / 231e-6;

    static double Decades(double ber) => Math.Log10(ber / 2e-4);

    [Theory]
    [InlineData(31, 1, 0)]
    [InlineData(31.1, 1, -0.1)]
    [InlineData(30.9, 2, 0.2)]
    public void The_BER_is_the_reference_at_the_threshold_and_follows_the_slope(double attenuation, double slope, double decades) =>
        Assert.Equal(decades, Decades(new TestSetup(TestSetup.Exact with { BerSlope = slope }).OnAir(attenuation).Ber()), 0.003);

    [Theory]
    [InlineData(HeldLevel.Direct, 2.08)]
    [InlineData(HeldLevel.Total, 2.64)]
    public void The_long_echo_test_moves_the_threshold_by_its_END(HeldLevel holds, double end)
    {
        var setup = new TestSetup(TestSetup.Exact with { Holds = holds, AttenuatorStepDb = 0.01 }).OnAir(31 + end);
        foreach (var (group, delay, loss) in new[] { (2, 5, 9), (3, 14, 22), (4, 35, 25), (6, 54, 27), (7, 75, 28) })
        {
            setup.AddEcho(group, delay, loss);
        }

        Assert.Equal(0, Decades(setup.Ber()), 0.005);
    }

    [Fact]
    public void Another_mode_has_the_threshold_of_the_standard_plus_the_same_margin()
    {
        // EN 300 744 gives 11.4 dB for 16-QAM at rate 2/3, and 16.7 dB for 64-QAM.
        var setup = new TestSetup(TestSetup.Exact with { CnRefDb = 20 }).OnAir(32 - 5.3);
        setup.Generator.Send("DVBT:CONS T16");
        Assert.Equal(0, Decades(setup.Ber()), 0.003);
    }

    [Theory]
    [InlineData("NOIS:COUP ON", 17.8)]
    [InlineData("NOIS:COUP OFF;BAND 7607143", 19)]
    public void The_generators_own_noise_refers_to_its_bandwidth_setting(string bandwidth, double cn)
    {
        var setup = new TestSetup().OnAir(139.9);
        setup.Generator.Ask(FormattableString.Invariant($"{bandwidth};:NOIS ADD;:NOIS:AWGN ON;CN {cn};*OPC?"));
        Assert.Equal(0, Decades(setup.Ber()), 0.015);
    }

    [Theory]
    [InlineData(1, 0.01)]
    [InlineData(10, 0.0005)]
    [InlineData(10, 1)]
    [InlineData(30, 0.05)]
    public void The_variance_of_a_count_is_the_burstiness_times_its_mean(double burstiness, double gate)
    {
        var setup = new TestSetup(TestSetup.Exact with { Burstiness = burstiness, CommandTime = TimeSpan.Zero }).OnAir();
        var (mean, variance) = Enumerable.Range(0, 40_000).Select(_ => (double)setup.Gate(gate).Errors).ToList().MeanVariance();
        Assert.Equal(1, mean / (2e-4 * BitRate * gate), 0.03);
        Assert.Equal(1, variance / mean / burstiness, 0.07);
    }

    [Fact]
    public void A_gate_that_starts_before_the_attenuator_settles_counts_the_old_noise()
    {
        var setup = new TestSetup(TestSetup.Exact with { Burstiness = 1, CommandTime = TimeSpan.Zero }).OnAir();
        setup.Attenuator.Send("ATT:ATT 60");
        Assert.Equal(2e-4 * BitRate * 0.05, setup.Gate(1).Errors, 50.0);
    }

    [Fact]
    public void Lock_is_lost_3_dB_below_the_threshold_and_takes_half_a_second_to_return()
    {
        var setup = new TestSetup(TestSetup.Exact with { CommandTime = TimeSpan.Zero }).OnAir(28.1);
        Assert.Equal("1", setup.Receiver.Ask("SYNC?"));
        setup.Attenuate(27.9);
        Assert.Equal("0;0.000E+00", setup.Receiver.Ask("SYNC?;BER?"));
        Assert.Equal((0, 0), setup.Gate(1));
        setup.Attenuate(31);
        Assert.Equal("0", setup.Receiver.Ask("SYNC?"));
        Assert.Equal(BitRate * 1.5, setup.Gate(2).Bits, 2.0);
    }

    [Theory]
    [InlineData("FSIM:DEL:GRO2:PATH1:LOSS 25", "1", "1")]
    [InlineData("FSIM:DEL:GRO3:PATH1:ADEL 1us", "1", "1")]
    [InlineData("FSIM:DEL:GRO2:PATH1:ADEL 1us", "0", "1")]
    [InlineData("FSIM:DEL:GRO2:PATH1:STAT OFF", "0", "1")]
    [InlineData("FSIM:DEL:GRO2:PATH1:PROF RAYL", "0", "0")]
    [InlineData("FREQ 674MHz", "0", "0")]
    [InlineData("MOD OFF", "0", "0")]
    [InlineData("NOIS ONLY", "0", "0")]
    public void Only_a_change_of_level_keeps_the_lock(string command, string soon, string later)
    {
        var setup = new TestSetup().OnAir(40);
        setup.AddEcho(2, 5, 20);
        setup.Wait(1);
        setup.Generator.Send(command);
        setup.Wait(0.49);
        Assert.Equal(soon, setup.Receiver.Ask("SYNC?"));
        setup.Wait(0.01);
        Assert.Equal(later, setup.Receiver.Ask("SYNC?"));
    }

    [Fact]
    public void The_ratio_slides_over_its_window()
    {
        var setup = new TestSetup(TestSetup.Exact with { RatioOnly = true, Burstiness = 1, CommandTime = TimeSpan.Zero }).OnAir();
        setup.Wait(1);
        var ratio = setup.Receiver.Ask("BER?");
        Assert.Equal(ratio, setup.Receiver.Ask("BER?"));
        setup.Attenuate(60);
        setup.Wait(0.5);
        Assert.Equal(1e-4, TestSetup.Number(setup.Receiver.Ask("BER?")), 1e-5);
        setup.Wait(0.5);
        Assert.Equal(0, TestSetup.Number(setup.Receiver.Ask("BER?")));
        Assert.Equal(-113, setup.Receiver.ErrorOf("BER:COUN?"));
    }

    [Fact]
    public void A_padded_counter_adds_the_same_sample_at_each_reading()
    {
        var setup = new TestSetup(TestSetup.Exact with { PaddedCounter = true, CommandTime = TimeSpan.Zero }).OnAir();
        var first = setup.Gate(1);
        Assert.Equal(20_000, first.Errors, 3000.0);
        Assert.Equal((2 * first.Errors, 200_000_000), setup.Counts());
    }

    [Fact]
    public void Drift_moves_the_threshold()
    {
        var setup = new TestSetup(TestSetup.Exact with { DriftDbPerHour = 0.5 }).OnAir(31.5);
        setup.Wait(3500);
        Assert.Equal(0, Decades(setup.Ber(200)), 0.005);
    }

    [Theory]
    [InlineData(HeldLevel.Direct, 3.01)]
    [InlineData(HeldLevel.Total, 0)]
    public void The_meter_shows_which_level_the_fader_holds(HeldLevel holds, double rise)
    {
        var setup = new TestSetup(TestSetup.Exact with { Holds = holds }).OnAir(139.9);
        var before = setup.Dbm();
        setup.AddEcho(2, 50, 0);
        Assert.Equal(-42.79, before, 0.02); // 4 MHz of 7.61 MHz
        Assert.Equal(rise, setup.Dbm() - before, 0.01);
    }

    [Fact]
    public void The_meter_starts_in_watts_and_reads_its_floor()
    {
        var meter = new TestSetup().Meter;
        Assert.Equal("16", meter.Ask("INIT:IMM;:STAT:OPER:COND?"));
        Assert.Equal(1e-10, TestSetup.Number(meter.Ask("FETCH?")), 1e-13);
        Assert.Equal("0", meter.Ask("STAT:OPER:COND?"));
    }

    [Fact]
    public void Step_errors_are_fixed_for_each_setting()
    {
        var setup = new TestSetup(TestSetup.Exact with { AttenuatorErrorDb = 0.05, MeterFloorDbm = -150 });
        double Level(int step)
        {
            setup.Attenuate(step / 10.0);
            return setup.Dbm() + (step / 10.0);
        }

        Assert.Equal(0.05, Enumerable.Range(0, 400).Select(Level).StandardDeviation(), 0.006);
        Assert.Equal(Level(7), Level(7));
    }

    [Fact]
    public void The_seed_shifts_the_noise_by_up_to_3_dB_and_fixes_everything()
    {
        static (double Dbm, long Errors) Run(int seed)
        {
            var setup = new TestSetup(new() { Seed = seed }).OnAir();
            var errors = setup.Gate(1).Errors;
            setup.Generator.Send("OUTP OFF");
            setup.Attenuate(0);
            return (setup.Dbm() + 28 + 2.79, errors);
        }

        var shifts = Enumerable.Range(0, 100).Select(seed => Run(seed).Dbm).ToList();
        Assert.InRange(shifts.Min(), -3.02, -2.5);
        Assert.InRange(shifts.Max(), 2.5, 3.02);
        Assert.Equal(Run(5), Run(5));
    }

    [Fact]
    public void The_rack_is_safe_only_with_RF_off_and_full_attenuation()
    {
        var setup = new TestSetup();
        Assert.True(setup.Rack.IsSafe);
        setup.OnAir(139.9);
        Assert.False(setup.Rack.IsSafe);
        setup.Generator.Send("OUTP OFF");
        Assert.True(setup.Rack.IsSafe);
        setup.Attenuate(138.9);
        Assert.False(setup.Rack.IsSafe);
    }

    [Fact]
    public void The_engine_is_asked_only_about_what_is_read()
    {
        var engine = new CountingEngine();
        var history = new InputHistory(engine, new());
        for (var second = 0; second < 10; second++)
        {
            history.Add(TimeSpan.FromSeconds(second), new(DvbtMode.Uk, [new(default, 1, 0)], second), Transition.Smooth);
        }

        Assert.Single(history.Count(TimeSpan.FromSeconds(9.5), TimeSpan.FromSeconds(10)));
        Assert.True(history.IsLocked(TimeSpan.FromSeconds(10)));
        Assert.Equal(1, engine.LockQuestions);
        Assert.Equal(BitRate / 2, engine.Bits, 2.0);
    }

    sealed class CountingEngine : IChannelEngine
    {
        public int LockQuestions { get; private set; }

        public long Bits { get; private set; }

        public double SignalPower(ChannelState channel) => 1;

        public bool CanLock(ChannelState channel) => ++LockQuestions > 0;

        public long CountErrors(ChannelState channel, long bits) => Bits += bits;
    }
}
