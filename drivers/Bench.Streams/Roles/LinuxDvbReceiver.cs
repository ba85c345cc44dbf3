namespace Bench.Streams;

/// <summary>A Linux DVB adapter. Its frontend gives the lock and the BER; its packets are opened only when they are asked for.</summary>
sealed class LinuxDvbReceiver(
    InstrumentSettings settings, RackServices services, ScpiReceiver frontend, PacketFeed feed, Transmitter? transmitter)
    : Driver(feed.Who, settings, services), IReceiver
{
    readonly IReceiver receiver = frontend;
    IPacketGate? counter;
    Signal? tuned;

    public ReceiverOutputs Outputs => ReceiverOutputs.Ber | ReceiverOutputs.Packets;

    public TimeSpan ShortestGate => counter?.ShortestGate ?? receiver.ShortestGate;

    public TimeSpan? LockTime => receiver.LockTime;

    public override int Disturbances => frontend.Disturbances;

    public override async Task IdentifyAsync(CancellationToken ct)
    {
        await frontend.IdentifyAsync(ct);
        Info = frontend.Info;
    }

    public override Task InitialiseAsync(CancellationToken ct) => frontend.InitialiseAsync(ct);

    public override Task VerifyAsync(CancellationToken ct) => frontend.VerifyAsync(ct);

    public Task TuneAsync(Signal signal, CancellationToken ct)
    {
        tuned = signal;
        return receiver.TuneAsync(signal, ct);
    }

    public Task<bool> IsLockedAsync(CancellationToken ct) => receiver.IsLockedAsync(ct);

    public Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct) =>
        receiver.MeasureAsync(gate, afterChange, ct);

    public async Task<PacketSample> CountPacketsAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        var signal = tuned ?? throw new InvalidOperationException("The receiver must be tuned first.");
        counter ??= IPacketGate.For(feed, transmitter, Settings, Services.Clock, Notify);
        counter.Expect(signal);
        await feed.StartAsync(signal, ct);
        var sample = await counter.CountAsync(gate, afterChange, ct);
        if (!await receiver.IsLockedAsync(ct))
        {
            return PacketSample.Unlocked;
        }

        if (feed.Framer.Bytes == 0)
        {
            throw Fault(null, "the receiver is locked, but delivers no packets of the multiplex", "Use --criterion ber, or another stick.");
        }

        return sample;
    }
}
