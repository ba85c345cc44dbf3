using Bench.Core;

namespace Bench.Visa.Tests;

public sealed class RecordingTests
{
    const string Meter = "GPIB0::13::INSTR";
    const string Attenuator = "GPIB0::27::INSTR";

    static readonly Exchange[] Session =
    [
        new(0.1, Attenuator, ExchangeKind.Write, "ATT 12.3\n"),
        new(0.2, Meter, ExchangeKind.Write, "READ?\n"),
        new(2.2, Meter, ExchangeKind.Read, "no reply came in 2 s", Fault: "timeout"),
        new(2.3, Meter, ExchangeKind.Read, "-28.5\n", End: true),
        new(2.4, Attenuator, ExchangeKind.Clear),
    ];

    readonly VirtualClock clock = new();

    [Fact]
    public async Task Each_operation_is_recorded_with_its_time_and_any_failure()
    {
        var (record, time) = (new List<Exchange>(), 0.0);
        await using var transport = new RecordingTransport(new ScriptedDevice(), ResourceName.Parse("gpib::13"), record.Add, () => ++time);

        await (await transport.OpenedAsync()).QueryAsync("ECHO? 5 µs");
        await FailsAsync(TransportFault.Timeout, () => transport.PieceAsync(timeout: TimeSpan.Zero));
        await FailsAsync(TransportFault.Disconnected, () => transport.SendAsync("DROP?\n"));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await transport.ReadAsync(new byte[1], Patience, new(true)));
        await transport.ClearAsync(Patience, Ct);

        Assert.Equal(
            [
                new(1, Meter, ExchangeKind.Open),
                new(2, Meter, ExchangeKind.Write, "ECHO? 5 µs\n"),
                new(3, Meter, ExchangeKind.Read, "5 µs\n"),
                new(4, Meter, ExchangeKind.Read, "no reply came in 0 s", Fault: "timeout"),
                new(5, Meter, ExchangeKind.Write, "DROP?\n", Fault: "disconnected"),
                new(6, Meter, ExchangeKind.Read, Fault: "cancelled"),
                new(7, Meter, ExchangeKind.Clear),
            ],
            record);
    }

    [Fact]
    public async Task Playback_gives_the_replies_the_faults_and_the_times_whatever_the_order_of_instruments()
    {
        var playback = new Playback(Session, clock);
        var (meter, attenuator) = (playback.For(ResourceName.Parse("gpib::13")), playback.For(ResourceName.Parse(Attenuator)));

        await meter.SendAsync("READ?\n");
        await attenuator.SendAsync("ATT 12.3\n");
        Assert.Equal(TimeSpan.FromMilliseconds(200), clock.Elapsed);
        Assert.Equal("no reply came in 2 s", (await FailsAsync(TransportFault.Timeout, () => meter.PieceAsync())).Message);
        Assert.Equal([("-28.", false), ("5\n", true)], [await meter.PieceAsync(size: 4), await meter.PieceAsync(size: 4)]);
        Assert.Equal("Not replayed: 1 of 5 exchanges. The first is exchange 5, with GPIB0::27::INSTR: a clear.", playback.Unused);
        await attenuator.ClearAsync(Patience, Ct);

        Assert.Equal((null, null, 5), (playback.FirstDifference, playback.Unused, playback.Played));
        Assert.Equal(TimeSpan.FromMilliseconds(2400), clock.Elapsed);
    }

    [Fact]
    public async Task The_first_difference_is_kept_and_stops_everything()
    {
        var playback = new Playback(Session, clock);

        await Assert.ThrowsAsync<PlaybackException>(() => playback.For(ResourceName.Parse(Meter)).SendAsync("FETC?\n"));
        var later = await Assert.ThrowsAsync<PlaybackException>(() => playback.For(ResourceName.Parse(Attenuator)).SendAsync("ATT 12.3\n"));

        Assert.Equal(
            """Exchange 2, with GPIB0::13::INSTR, differs: a write of "READ?\n" was recorded, but a write of "FETC?\n" was requested.""",
            playback.FirstDifference);
        Assert.Equal(playback.FirstDifference, later.Cause);
    }

    [Fact]
    public async Task Asking_past_the_end_of_the_record_is_a_difference()
    {
        var playback = new Playback(Session, clock);

        await Assert.ThrowsAsync<PlaybackException>(playback.For(ResourceName.Parse("GPIB::1")).OpenedAsync);

        Assert.Equal("The record has no more exchanges with GPIB0::1::INSTR, but an open was requested.", playback.FirstDifference);
    }
}
