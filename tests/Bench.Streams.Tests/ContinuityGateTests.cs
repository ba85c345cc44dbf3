using static Bench.Streams.Tests.Racks;

namespace Bench.Streams.Tests;

/// <summary>A hardware modulator's stream, at the UK mode's 16,043 packets a second, on a clock that sends it as it is waited on.</summary>
public sealed class ContinuityGateTests : IAsyncDisposable
{
    static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    readonly LossyFeed feed = new();
    readonly SampleClock clock = new();
    readonly NumberedPackets packets = new(1);
    readonly ContinuityGate gate;
    Func<long, byte[], byte[]> receive = (_, packet) => packet;
    long sent;

    public ContinuityGateTests()
    {
        gate = new(feed, new(), clock, (_, _) => { });
        gate.Expect(Signal.Default);
        clock.Send = (time, _) =>
        {
            for (var end = sent + (time.TotalSeconds * 16043); sent < end; sent++)
            {
                var packet = new byte[TsPacket.Length];
                packets.Write(sent, packet);
                clock.Advance(Second / 16043);
                feed.Framer.Push(receive(sent, packet));
            }

            return Task.CompletedTask;
        };
    }

    [Fact]
    public async Task A_receiver_that_flags_its_bad_packets_is_counted()
    {
        var clean = await gate.CountAsync(Second, afterChange: true, Stop);
        receive = (number, packet) => (number % 1024) switch { 10 or 20 => Flagged(packet), 30 => [], _ => packet };
        var noisy = await gate.CountAsync(Second, afterChange: true, Stop);

        Assert.Equal(new(0, 16043), clean);
        Assert.InRange(noisy.BadPackets, 45, 48);
        Assert.Equal(16043, noisy.Packets);
    }

    [Fact]
    public async Task The_modes_rate_gives_the_size_of_a_long_gap()
    {
        receive = (number, packet) => number == 10 ? Flagged(packet) : packet;
        await gate.CountAsync(Second, afterChange: true, Stop);
        var from = sent + 1000;
        receive = (number, packet) => number >= from && number < from + 5000 ? [] : packet;

        Assert.InRange((await gate.CountAsync(Second, afterChange: false, Stop)).BadPackets, 4990, 5010);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_receiver_that_drops_bad_packets_or_passes_them_unflagged_gets_no_figure(bool drops)
    {
        // Nine wrong bytes in every hundredth packet, which now and then strike the header, and the flag too.
        var random = new Random(1);
        receive = (number, packet) =>
        {
            for (var wrong = 0; number % 100 == 50 && wrong < 9; wrong++)
            {
                packet[random.Next(1, packet.Length)] ^= (byte)random.Next(1, 256);
            }

            return drops && number % 100 == 50 ? [] : packet;
        };

        var error = await Assert.ThrowsAsync<InstrumentException>(() => gate.CountAsync(Second, afterChange: true, Stop));

        Assert.Contains("without setting their error flag", error.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_loss_of_our_own_is_not_counted_and_silence_is_no_lock()
    {
        receive = (number, packet) =>
        {
            if (number != 12_000)
            {
                return packet;
            }

            feed.Lose();
            return [];
        };
        var repeated = await gate.CountAsync(Second, afterChange: true, Stop);
        var wasLocked = await gate.IsLockedAsync(Stop);
        receive = (_, _) => [];
        var silent = await gate.CountAsync(Second, afterChange: true, Stop);

        Assert.Equal(new(0, 16043), repeated);
        Assert.Equal(PacketSample.Unlocked, silent);
        Assert.True(wasLocked);
        Assert.False(await gate.IsLockedAsync(Stop));
    }

    public ValueTask DisposeAsync() => feed.DisposeAsync();

    static byte[] Flagged(byte[] packet) => [packet[0], (byte)(packet[1] | 0x80), .. packet[2..]];
}
