using static Bench.Streams.Tests.Racks;

namespace Bench.Streams.Tests;

/// <summary>
/// With noise and echoes made in numpy, GNU Radio 3.10.5 loses 1 % of its packets at 19.13 dB, and at 20.31 dB with an echo of −6 dB
/// at 0.92 µs. The ratio falls by a decade in about 0.25 dB.
/// </summary>
public class GnuRadioTests
{
    [Fact]
    public async Task Its_packets_go_bad_where_they_do_with_a_signal_that_is_not_ours()
    {
        StreamTools.RequireGnuRadio();
        await using var rack = await ConnectAsync(With(GnuRadio));
        await rack.SwitchOnAsync();
        Assert.True(await rack.LockBecomesAsync(true));

        var below = await rack.CountAtAsync(19.13 - 0.3, 0.1);
        var above = await rack.CountAtAsync(19.13 + 0.3, 0.1);
        await rack.EchoSimulator.ApplyAsync(EchoProfile.Of(new Echo(new(0.92), new(-6))), Stop);
        var clean = await rack.CountAtAsync(30, 0.02);
        var belowWithEcho = await rack.CountAtAsync(20.31 - 0.3, 0.1);
        var aboveWithEcho = await rack.CountAtAsync(20.31 + 0.4, 0.1);

        Assert.All([below, belowWithEcho], sample => Assert.InRange(sample.BadPackets / (double)sample.Packets, 0.01, 0.5));
        Assert.All([above, aboveWithEcho], sample => Assert.InRange(sample.BadPackets / (double)sample.Packets, 0, 0.01));
        Assert.Equal(0, clean.BadPackets);

        // 24.13 Mbit/s is 16,043 packets a second, of which one in 128 is a table.
        Assert.InRange(below.Packets, 1590, 1594);
    }
}
