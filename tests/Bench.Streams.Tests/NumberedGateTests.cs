using static Bench.Streams.Tests.Racks;

namespace Bench.Streams.Tests;

public class NumberedGateTests
{
    static readonly TimeSpan Gate = TimeSpan.FromMilliseconds(100);

    [Theory]
    [InlineData(0)]
    [InlineData(8000)]
    public async Task A_packet_belongs_to_the_setting_at_which_it_was_sent_however_late_it_comes(int lag)
    {
        await using var loop = new LoopBack { Lag = lag };
        loop.Receive = (number, packet) => loop.State.Cn?.Value < 20 && number % 4 == 3 ? Corrupted(packet) : packet;
        var gate = await loop.StartAsync();

        loop.State = loop.State with { Cn = new(10) };
        var noisy = await gate.CountAsync(Gate, afterChange: true, Stop);
        loop.State = loop.State with { Cn = new(30) };
        var quiet = await gate.CountAsync(Gate, afterChange: true, Stop);

        Assert.Equal(64.0 / 254, (double)noisy.BadPackets / noisy.Packets, 0.002);
        Assert.Equal(0, quiet.BadPackets);
        Assert.InRange(quiet.Packets, 1590, 1594);
    }

    [Fact]
    public async Task Missing_wrong_and_flagged_packets_count_once_and_gates_follow_with_no_gap()
    {
        await using var loop = new LoopBack { Lag = 130 };
        loop.Receive = (number, packet) => number switch
        {
            3000 or 3001 or 3002 => [],
            3500 => Corrupted(packet),
            4000 => [packet[0], (byte)(packet[1] | 0x80), .. packet[2..]],
            4500 => [.. packet, .. packet],
            5000 => [0, .. packet[1..]],
            _ => packet,
        };
        var gate = await loop.StartAsync();

        var bad = 0L;
        for (var i = 0; i < 15; i++)
        {
            bad += (await gate.CountAsync(TimeSpan.FromMilliseconds(20), afterChange: i == 0, Stop)).BadPackets;
        }

        Assert.Equal(6, bad);
    }

    [Fact]
    public async Task What_a_receiver_loses_while_it_recovers_from_the_last_setting_is_not_counted()
    {
        await using var loop = new LoopBack { Lag = 130 };
        var gate = await loop.StartAsync();

        loop.Receive = (_, _) => [];
        var dead = await gate.CountAsync(Gate, afterChange: true, Stop);
        var isLocked = await gate.IsLockedAsync(Stop);
        var backAt = loop.Signal!.Tracker.Sent + 2000;
        loop.Receive = (number, packet) => number < backAt ? [] : packet;
        var recovered = await gate.CountAsync(Gate, afterChange: true, Stop);

        Assert.Equal(PacketSample.Unlocked, dead);
        Assert.False(isLocked);
        Assert.Equal(0, recovered.BadPackets);
        Assert.InRange(recovered.Packets, 1590, 1594);
    }

    [Fact]
    public async Task A_loss_of_our_own_discards_the_gate_and_endless_losses_stop_the_run()
    {
        List<string> notices = [];
        await using var loop = new LoopBack();
        var gate = await loop.StartAsync(notices);
        var lostAt = loop.Signal!.Tracker.Sent + 1000;

        loop.Receive = (number, packet) => number == lostAt ? Lose() : packet;
        var sample = await gate.CountAsync(Gate, afterChange: true, Stop);
        loop.Receive = (number, packet) => number % 100 == 0 ? Lose() : packet;
        var error = await Assert.ThrowsAsync<InstrumentException>(() => gate.CountAsync(Gate / 5, afterChange: true, Stop));

        Assert.Equal(0, sample.BadPackets);
        Assert.Contains("is discarded", Assert.Single(notices), StringComparison.Ordinal);
        Assert.Contains("no gate could be counted", error.Cause, StringComparison.Ordinal);

        byte[] Lose()
        {
            loop.Feed.Lose();
            return [];
        }
    }

    static byte[] Corrupted(byte[] packet) => [.. packet[..^1], (byte)(packet[^1] ^ 1)];
}
