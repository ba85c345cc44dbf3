using Bench.Core;

namespace Bench.Simulation.Tests;

public class PictureTests
{
    static readonly SimulatorSettings Fine = TestSetup.Exact with { AttenuatorStepDb = 0.01, CommandTime = TimeSpan.Zero };

    static double Count(TestSetup setup) => TestSetup.Number(setup.Receiver.Ask("FAIL:COUN?"));

    static double FailuresIn(TestSetup setup, double seconds)
    {
        var before = Count(setup);
        setup.Wait(seconds);
        return Count(setup) - before;
    }

    static double Rate(SimulatorSettings settings, double attenuationDb) =>
        FailuresIn(new TestSetup(settings).OnAir(attenuationDb), 100_000) / 100_000;

    // The BER's threshold is at 31 dB.
    [Fact]
    public void Half_of_all_windows_of_30_s_are_clean_1_7_dB_below_the_threshold_by_BER() =>
        Assert.Equal(0.5, Math.Exp(-30 * Rate(Fine, 29.3)), 0.02);

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    public void The_rate_falls_by_the_slope(double slope)
    {
        var box = Fine with { FailureSlope = slope };
        Assert.Equal(slope, Math.Log10(Rate(box, 29.1) / Rate(box, 29.3)) / 0.2, 0.15);
    }

    [Theory]
    [InlineData("clean:30s", 30, 0.5, 1, 0)]
    [InlineData("clean:2s", 2, 0.5, 5, 0)]
    [InlineData("clean:30s", 30, 0.5, 5, 40)]
    [InlineData("esr5", 1, 0.95, 1, 0)]
    [InlineData("esr5", 1, 0.95, 5, 0)]
    public void The_true_threshold_gives_its_share_of_clean_windows(string name, double seconds, double share, double size, double strays)
    {
        var box = Fine with { FailureClusterSize = size, FailureClusterTime = TimeSpan.FromSeconds(5), StrayFailuresPerHour = strays };
        var setup = new TestSetup(box).OnAir(12 + box.ModelByPicture(DvbtMode.Uk, Criterion.Parse(name)).CnRef.Value);

        var failed = Enumerable.Range(0, 10_000).Count(_ => FailuresIn(setup, seconds) > 0) / 10_000.0;

        Assert.Equal(1, failed / (1 - share), share == 0.5 ? 0.07 : 0.25);
    }

    [Fact]
    public void A_cluster_has_its_mean_size() => Assert.Equal(4, Rate(Fine with { FailureClusterSize = 4 }, 29.3) / Rate(Fine, 29.3), 0.4);

    [Fact]
    public void Stray_failures_come_with_no_noise() => Assert.Equal(36, 3600 * Rate(Fine with { StrayFailuresPerHour = 36 }, 60), 3.0);

    [Fact]
    public void Deep_in_the_noise_every_frame_fails_and_the_picture_takes_its_time_to_return()
    {
        var setup = new TestSetup(Fine with { PictureTime = TimeSpan.FromSeconds(4) }).OnAir(28.2);
        Assert.Equal(250, FailuresIn(setup, 10), 1.0);

        setup.Attenuate(60);

        Assert.Equal(100, FailuresIn(setup, 10), 2.0);
    }

    [Fact]
    public void The_count_stands_still_with_no_lock_and_rises_until_the_picture_is_back()
    {
        var setup = new TestSetup(Fine).OnAir(60);
        setup.Generator.Send("OUTP OFF");
        Assert.Equal(0, FailuresIn(setup, 10));

        setup.Generator.Send("OUTP ON");

        Assert.Equal(25, FailuresIn(setup, 10), 1.0);
    }
}
