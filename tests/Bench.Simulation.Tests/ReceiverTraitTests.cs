using Bench.Core;
using MathNet.Numerics.Statistics;

namespace Bench.Simulation.Tests;

public class ReceiverTraitTests
{
    const string Tune = "FREQ 666000000";

    // With no curvature a decade of BER is a dB of margin.
    static readonly SimulatorSettings Straight = TestSetup.Exact with { BerCurvature = 0, RPerP = 0 };

    static double ShortfallDb(TestSetup setup, double seconds = 100) => Math.Log10(setup.Ber(seconds) / 2e-4);

    static bool IsLockedAfter(TestSetup setup, double seconds)
    {
        setup.Wait(seconds);
        return setup.Receiver.Ask("SYNC?") == "1";
    }

    static List<double> ShortfallsOfLocks(TestSetup setup, int locks) =>
    [
        .. Enumerable.Range(0, locks).Select(_ =>
        {
            setup.Receiver.Send(Tune);
            return ShortfallDb(setup);
        }),
    ];

    [Fact]
    public void The_floor_comes_with_echoes()
    {
        var setup = new TestSetup(TestSetup.Exact with { BerFloor = 1e-4 }).OnAir(100);
        Assert.Equal(0, setup.Ber());
        setup.AddEcho(2, 3, 20);
        Assert.Equal(1e-4, setup.Ber(), 2e-6);
    }

    [Fact]
    public void The_BER_saturates() => Assert.Equal(1e-3, new TestSetup(TestSetup.Exact with { BerCeiling = 1e-3 }).OnAir(29).Ber(), 1e-5);

    [Theory]
    [InlineData(30, 1)]
    [InlineData(28.5, -0.5)]
    public void The_BER_falls_again_deep_in_the_noise(double attenuation, double decades) =>
        Assert.Equal(decades, ShortfallDb(new TestSetup(Straight with { BerFallsBelowDb = 1 }).OnAir(attenuation)), 0.01);

    // Gray-coded 64-QAM has a BER of 1e-3 at 22.55 dB. This receiver is 2.3 dB worse than the standard's.
    [Fact]
    public void The_BER_before_Viterbi_is_that_of_the_constellation()
    {
        var setup = new TestSetup(TestSetup.Exact with { BerBeforeViterbi = true, AttenuatorStepDb = 0.05 }).OnAir(12 + 22.55 + 2.3);
        Assert.Equal(1e-3, setup.Ber(), 2e-5);
    }

    [Fact]
    public void The_mean_since_tuning_forgets_only_when_tuned()
    {
        var setup = new TestSetup(TestSetup.Exact with { BerSinceTuning = true }).OnAir();
        setup.Wait(100);
        setup.Attenuate(60);
        setup.Receiver.Send("BER:RES");
        setup.Wait(300);
        Assert.Equal(5e-5, TestSetup.Number(setup.Receiver.Ask("BER?")), 1e-6);
        setup.Receiver.Send(Tune);
        setup.Wait(1);
        Assert.Equal(0, TestSetup.Number(setup.Receiver.Ask("BER?")));
    }

    [Fact]
    public void A_frozen_BER_shows_lock_until_the_receiver_is_tuned()
    {
        var setup = new TestSetup(TestSetup.Exact with { BerFreezesAt = TimeSpan.FromSeconds(10) }).OnAir(60);
        Assert.Equal(0, setup.Ber(5));
        setup.Attenuate(0);
        setup.Wait(5);
        Assert.Equal("1;5.000E-04", setup.Receiver.Ask("SYNC?;BER?"));
        Assert.Equal(5e-4, setup.Ber(1), 1e-7);
        setup.Attenuate(60);
        setup.Receiver.Send(Tune);
        Assert.Equal(0, setup.Ber(5));
    }

    [Fact]
    public void Lock_takes_longer_with_echoes()
    {
        var setup = new TestSetup(TestSetup.Exact with { LockTime = TimeSpan.FromSeconds(3), EchoLockTime = TimeSpan.FromSeconds(8) })
            .OnAir(40);
        Assert.Equal([false, true], [IsLockedAfter(setup, 1.9), IsLockedAfter(setup, 0.2)]);
        setup.AddEcho(2, 3, 20);
        Assert.Equal([false, true], [IsLockedAfter(setup, 7.9), IsLockedAfter(setup, 0.2)]);
    }

    [Fact]
    public void A_lost_lock_comes_back_only_when_tuned()
    {
        var setup = new TestSetup(TestSetup.Exact with { RelocksOnlyWhenTuned = true }).OnAir();
        Assert.True(IsLockedAfter(setup, 0));
        setup.Attenuate(20);
        setup.Attenuate(40);
        Assert.False(IsLockedAfter(setup, 100));
        setup.Receiver.Send(Tune);
        Assert.True(IsLockedAfter(setup, 0.6));
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(2.9, false)]
    public void Sync_breaks_above_an_echo_level(double lossDb, bool locks)
    {
        var setup = new TestSetup(TestSetup.Exact with { SyncBreaksAboveDb = -3 }).OnAir(100);
        setup.AddEcho(2, 3, lossDb);
        Assert.Equal(locks, IsLockedAfter(setup, 10));
    }

    [Fact]
    public void Each_lock_has_a_threshold_of_its_own()
    {
        var setup = new TestSetup(Straight with { LockSpreadDb = 0.2 }).OnAir();
        Assert.Equal(ShortfallDb(setup), ShortfallDb(setup), 0.01);
        Assert.Equal(0.2, ShortfallsOfLocks(setup, 400).StandardDeviation(), 0.02);
    }

    [Fact]
    public void With_echoes_the_two_windows_come_by_turns()
    {
        var setup = new TestSetup(Straight with { SecondWindowDb = 0.3 }).OnAir();
        Assert.All(ShortfallsOfLocks(setup, 2), shortfall => Assert.Equal(0, shortfall, 0.01));
        setup.AddEcho(2, 3, 20);
        var shortfalls = ShortfallsOfLocks(setup, 4);
        Assert.All(shortfalls.Zip(shortfalls.Skip(1)), pair => Assert.Equal(0.3, Math.Abs(pair.First - pair.Second), 0.01));
    }

    [Fact]
    public void The_receiver_settles_after_the_paths_change_but_not_after_the_level_does()
    {
        var setup = new TestSetup(Straight with { UnsettledDb = 0.5, UnsettledTime = TimeSpan.FromSeconds(300) }).OnAir();
        setup.Wait(3000);
        setup.AddEcho(2, 3, 20);
        setup.Wait(295);
        Assert.Equal(0.5 / Math.E, ShortfallDb(setup, 10), 0.02);
        setup.Wait(3000);
        setup.Generator.Ask("POW -39;*OPC?");
        setup.Attenuate(30);
        Assert.Equal(0, ShortfallDb(setup), 0.01);
    }

    // The bucket is −59 dBm. Half of it is the receiver's own noise, so 3 dB less can be added.
    [Fact]
    public void The_receivers_own_noise_fills_the_bucket_and_the_meter_does_not_see_it()
    {
        var setup = new TestSetup(TestSetup.Exact with { ReceiverNoiseDbm = -62 }).OnAir(34);
        Assert.Equal(0, ShortfallDb(setup), 0.015);
        setup.Generator.Send("OUTP OFF");
        setup.Attenuate(139.9);
        Assert.Equal(-70, setup.Dbm(), 0.001);
    }

    [Fact]
    public void A_change_of_the_modulators_level_keeps_the_lock()
    {
        var setup = new TestSetup(TestSetup.Exact with { RelocksOnlyWhenTuned = true, Holds = HeldLevel.Total }).OnAir(45);
        setup.Generator.Send("POW -50");
        Assert.Equal([true, true], [IsLockedAfter(setup, 0), IsLockedAfter(setup, 0.1)]);
    }
}
