using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

public class SimulatedRackTests
{
    static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Fact]
    public async Task The_default_rack_gives_the_reference_ber_at_a_cn_of_19_db()
    {
        var setup = new TestSetup();
        await using var rack = await setup.OnAirAsync();

        // The signal is -40 dBm and the noise source -28 dBm, so 31 dB puts the noise 19 dB down.
        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(31), Ct);
        var sample = await rack.Receiver.MeasureAsync(4 * Second, afterChange: true, Ct);

        Assert.InRange(sample.Ber!.Value, 1.85e-4, 2.15e-4);
        Assert.InRange(sample.Bits!.Value, 4 * 26.18e6, 4.1 * 26.18e6);
        Assert.Empty(setup.Notices);
    }

    [Fact]
    public async Task A_generators_own_cn_refers_to_the_occupied_bandwidth()
    {
        var setup = new TestSetup();
        await using var rack = await setup.OnAirAsync(OwnNoise);

        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(19), Ct);
        var sample = await rack.Receiver.MeasureAsync(4 * Second, afterChange: true, Ct);

        Assert.InRange(sample.Ber!.Value, 1.85e-4, 2.15e-4);
        Assert.Null(rack.PowerMeter);
    }

    [Fact]
    public async Task The_meter_sees_the_signal_and_an_echo_through_its_filter()
    {
        var setup = new TestSetup();
        await using var rack = await setup.OnAirAsync();

        var alone = await rack.PowerMeter!.ReadAsync(Ct);
        await rack.EchoSimulator.ApplyAsync(EchoProfile.Of(new Echo(new(100), new(0))), Ct);
        var doubled = await rack.PowerMeter.ReadAsync(Ct);

        Assert.Equal(-40 + (10 * Math.Log10(4 / 7.607)), alone.Value, 0.05);
        Assert.Equal(3.01, (doubled - alone).Value, 0.05);
    }
}
