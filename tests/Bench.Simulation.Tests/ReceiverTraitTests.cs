using Bench.Core;
using MathNet.Numerics.Statistics;

namespace Bench.Simulation.Tests;

public class ReceiverTraitTests
{
    const string Tune = "FREQ 666000000";

    // With no curvature a decade of BER is a dB of margin.
    static readonly SimulatorSettings Straight = Desk.Exact with { BerCurvature = 0, RPerP = 0 };

    static double ShortfallDb(Desk desk, double seconds = 100) => Math.Log10(desk.Ber(seconds) / 2e-4);

    static bool IsLockedAfter(Desk desk, double seconds)
    {
        desk.Wait(seconds);
        return desk.Receiver.Ask("SYNC?") == "1";
    }

    static List<double> ShortfallsOfLocks(Desk desk, int locks) =>
    [
        .. Enumerable.Range(0, locks).Select(_ =>
        {
            desk.Receiver.Send(Tune);
            return ShortfallDb(desk);
        }),
    ];

    [Fact]
    public void The_floor_comes_with_echoes()
    {
        var desk = new Desk(Desk.Exact with { BerFloor = 1e-4 }).OnAir(100);
        Assert.Equal(0, desk.Ber());
        desk.AddEcho(2, 3, 20);
        Assert.Equal(1e-4, desk.Ber(), 2e-6);
    }

    [Fact]
    public void The_BER_saturates() => Assert.Equal(1e-3, new Desk(Desk.Exact with { BerCeiling = 1e-3 }).OnAir(29).Ber(), 1e-5);

    [Theory]
    [InlineData(30, 1)]
    [InlineData(28.5, -0.5)]
    public void The_BER_falls_again_deep_in_the_noise(double attenuation, double decades) =>
        Assert.Equal(decades, ShortfallDb(new Desk(Straight with { BerFallsBelowDb = 1 }).OnAir(attenuation)), 0.01);

    // Gray-coded 64-QAM has a BER of 1e-3 at 22.55 dB. This receiver is 2.3 dB worse than the standard's.
    [Fact]
    public void The_BER_before_Viterbi_is_that_of_the_constellation()
    {
        var desk = new Desk(Desk.Exact with { BerBeforeViterbi = true, AttenuatorStepDb = 0.05 }).OnAir(12 + 22.55 + 2.3);
        Assert.Equal(1e-3, desk.Ber(), 2e-5);
    }

    [Fact]
    public void The_mean_since_tuning_forgets_only_when_tuned()
    {
        var desk = new Desk(Desk.Exact with { BerSinceTuning = true }).OnAir();
        desk.Wait(100);
        desk.Attenuate(60);
        desk.Receiver.Send("BER:RES");
        desk.Wait(300);
        Assert.Equal(5e-5, Desk.Number(desk.Receiver.Ask("BER?")), 1e-6);
        desk.Receiver.Send(Tune);
        desk.Wait(1);
        Assert.Equal(0, Desk.Number(desk.Receiver.Ask("BER?")));
    }

    [Fact]
    public void A_frozen_BER_shows_lock_until_the_receiver_is_tuned()
    {
        var desk = new Desk(Desk.Exact with { BerFreezesAt = TimeSpan.FromSeconds(10) }).OnAir(60);
        Assert.Equal(0, desk.Ber(5));
        desk.Attenuate(0);
        desk.Wait(5);
        Assert.Equal("1;5.000E-04", desk.Receiver.Ask("SYNC?;BER?"));
        Assert.Equal(5e-4, desk.Ber(1), 1e-7);
        desk.Attenuate(60);
        desk.Receiver.Send(Tune);
        Assert.Equal(0, desk.Ber(5));
    }

    [Fact]
    public void Lock_takes_longer_with_echoes()
    {
        var desk = new Desk(Desk.Exact with { LockTime = TimeSpan.FromSeconds(3), EchoLockTime = TimeSpan.FromSeconds(8) }).OnAir(40);
        Assert.Equal([false, true], [IsLockedAfter(desk, 1.9), IsLockedAfter(desk, 0.2)]);
        desk.AddEcho(2, 3, 20);
        Assert.Equal([false, true], [IsLockedAfter(desk, 7.9), IsLockedAfter(desk, 0.2)]);
    }

    [Fact]
    public void A_lost_lock_comes_back_only_when_tuned()
    {
        var desk = new Desk(Desk.Exact with { RelocksOnlyWhenTuned = true }).OnAir();
        Assert.True(IsLockedAfter(desk, 0));
        desk.Attenuate(20);
        desk.Attenuate(40);
        Assert.False(IsLockedAfter(desk, 100));
        desk.Receiver.Send(Tune);
        Assert.True(IsLockedAfter(desk, 0.6));
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(2.9, false)]
    public void Sync_breaks_above_an_echo_level(double lossDb, bool locks)
    {
        var desk = new Desk(Desk.Exact with { SyncBreaksAboveDb = -3 }).OnAir(100);
        desk.AddEcho(2, 3, lossDb);
        Assert.Equal(locks, IsLockedAfter(desk, 10));
    }

    [Fact]
    public void Each_lock_has_a_threshold_of_its_own()
    {
        var desk = new Desk(Straight with { LockSpreadDb = 0.2 }).OnAir();
        Assert.Equal(ShortfallDb(desk), ShortfallDb(desk), 0.01);
        Assert.Equal(0.2, ShortfallsOfLocks(desk, 400).StandardDeviation(), 0.02);
    }

    [Fact]
    public void With_echoes_the_two_windows_come_by_turns()
    {
        var desk = new Desk(Straight with { SecondWindowDb = 0.3 }).OnAir();
        Assert.All(ShortfallsOfLocks(desk, 2), shortfall => Assert.Equal(0, shortfall, 0.01));
        desk.AddEcho(2, 3, 20);
        var shortfalls = ShortfallsOfLocks(desk, 4);
        Assert.All(shortfalls.Zip(shortfalls.Skip(1)), pair => Assert.Equal(0.3, Math.Abs(pair.First - pair.Second), 0.01));
    }

    [Fact]
    public void The_receiver_settles_after_the_paths_change_but_not_after_the_level_does()
    {
        var desk = new Desk(Straight with { UnsettledDb = 0.5, UnsettledTime = TimeSpan.FromSeconds(300) }).OnAir();
        desk.Wait(3000);
        desk.AddEcho(2, 3, 20);
        desk.Wait(295);
        Assert.Equal(0.5 / Math.E, ShortfallDb(desk, 10), 0.02);
        desk.Wait(3000);
        desk.Generator.Ask("POW -39;*OPC?");
        desk.Attenuate(30);
        Assert.Equal(0, ShortfallDb(desk), 0.01);
    }

    // The bucket is −59 dBm. Half of it is the receiver's own noise, so 3 dB less can be added.
    [Fact]
    public void The_receivers_own_noise_fills_the_bucket_and_the_meter_does_not_see_it()
    {
        var desk = new Desk(Desk.Exact with { ReceiverNoiseDbm = -62 }).OnAir(34);
        Assert.Equal(0, ShortfallDb(desk), 0.015);
        desk.Generator.Send("OUTP OFF");
        desk.Attenuate(139.9);
        Assert.Equal(-70, desk.Dbm(), 0.001);
    }

    [Fact]
    public void A_change_of_the_modulators_level_keeps_the_lock()
    {
        var desk = new Desk(Desk.Exact with { RelocksOnlyWhenTuned = true, Holds = HeldLevel.Total }).OnAir(45);
        desk.Generator.Send("POW -50");
        Assert.Equal([true, true], [IsLockedAfter(desk, 0), IsLockedAfter(desk, 0.1)]);
    }
}
