namespace Bench.Streams;

/// <summary>Turns a feed of packets into a receiver's lock and its counts.</summary>
interface IPacketGate
{
    /// <summary>How many gates in a row may be discarded before the run stops.</summary>
    const int MostDiscardedGates = 20;

    const string DiscardNote = "Each gate that this affects is discarded and repeated";

    TimeSpan ShortestGate { get; }

    /// <summary>The gate for a feed: by packet numbers behind the software modulator, and else by the packets' headers.</summary>
    static IPacketGate For(
        PacketFeed feed, Transmitter? transmitter, InstrumentSettings settings, TimeProvider clock, Action<NoticeKind, string> notify) =>
        transmitter is null ? new ContinuityGate(feed, settings, clock, notify) : new NumberedGate(transmitter, feed, settings, notify);

    /// <summary>Gets ready for a signal. A second call for the same signal does nothing.</summary>
    void Expect(Signal signal);

    Task<bool> IsLockedAsync(CancellationToken ct);

    /// <summary>Counts the packets of one gate. A gate in which we lost samples or packets ourselves is taken again.</summary>
    Task<PacketSample> CountAsync(TimeSpan gate, bool afterChange, CancellationToken ct);
}
