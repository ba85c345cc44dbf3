namespace Bench.Streams;

/// <summary>A receiver of which Bench sees only the transport stream: the drivers <c>program</c> and <c>ts-stream</c>.</summary>
sealed class StreamReceiver : Driver, IReceiver
{
    readonly PacketFeed feed;
    readonly Transmitter? transmitter;
    readonly IPacketGate counter;
    double? tunedMHz;

    public StreamReceiver(InstrumentSettings settings, RackServices services, PacketFeed feed, Transmitter? transmitter)
        : base(feed.Who, settings, services)
    {
        this.feed = feed;
        this.transmitter = transmitter;
        counter = IPacketGate.For(feed, transmitter, settings, services.Clock, Notify);
    }

    public ReceiverOutputs Outputs => ReceiverOutputs.Packets;

    public TimeSpan ShortestGate => counter.ShortestGate;

    public override Task IdentifyAsync(CancellationToken ct)
    {
        Info = Info with { Identity = feed.Identify() };
        return Task.CompletedTask;
    }

    public async Task TuneAsync(Signal signal, CancellationToken ct)
    {
        CheckFrequency(signal);
        if (!feed.Tunes && tunedMHz != signal.FrequencyMHz)
        {
            Notify(NoticeKind.Warning, TuningCommand.ManualTuningWarning(signal));
        }

        tunedMHz = signal.FrequencyMHz;
        counter.Expect(signal);
        if (transmitter is { IsPaced: true, Signal.State.IsOn: true } && !feed.HasReportedFailure && !await counter.IsLockedAsync(ct))
        {
            // A program has no tuner, and one that has lost its lock may never find it again. GNU Radio's at times does not.
            await feed.DisposeAsync();
        }

        await feed.StartAsync(signal, ct);
    }

    public Task<bool> IsLockedAsync(CancellationToken ct) => counter.IsLockedAsync(ct);

    public Task<PacketSample> CountPacketsAsync(TimeSpan gate, bool afterChange, CancellationToken ct) =>
        counter.CountAsync(gate, afterChange, ct);

    public Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct) =>
        throw Fault(null, "the receiver reports packets, and no BER", "Use --criterion per.");

    public override Task VerifyAsync(CancellationToken ct)
    {
        feed.ThrowIfFailed();
        return Task.CompletedTask;
    }
}
