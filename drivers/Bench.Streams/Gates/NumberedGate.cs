namespace Bench.Streams;

/// <summary>
/// Counts the software modulator's own packets. A gate is a range of packet numbers, not a stretch of time, so each packet is assigned to
/// the setting at which it was sent, however late it comes back.
/// </summary>
sealed class NumberedGate : IPacketGate
{
    // After a change a receiver's channel estimate needs some symbols, and a receiver that lost its lock needs some super-frames.
    const int SettlingSymbols = 16, RecoverySuperFrames = 3;

    static readonly TimeSpan RecoveryAfterLoss = TimeSpan.FromSeconds(2);

    // So many tries in a row with nothing back are a lack of lock, for a receiver that has recovered from a loss before.
    const int MostSilentTries = 5;

    readonly Transmitter transmitter;
    readonly PacketFeed feed;
    readonly Action<NoticeKind, string> notify;
    readonly PacketWait wait;
    readonly OutputCheck outputCheck;
    readonly TimeSpan settle;

    // A long gate is counted in parts, so that one loss does not discard all of it.
    readonly TimeSpan longestPart;

    (SoftwareSignal Signal, long Change, long Packet)? next;
    int lossesSeen;
    bool hasReportedLoss;
    bool recoversFromLoss;

    public NumberedGate(Transmitter transmitter, PacketFeed feed, InstrumentSettings settings, Action<NoticeKind, string> notify)
    {
        this.transmitter = transmitter;
        this.feed = feed;
        this.notify = notify;
        wait = new(transmitter, feed, settings.Latency);
        outputCheck = new(transmitter, feed, notify);
        settle = settings.Settle ?? TimeSpan.FromMilliseconds(transmitter.IsPaced ? 5 : 50);
        longestPart = TimeSpan.FromSeconds(transmitter.IsPaced ? 10 : 0.05);
        transmitter.PacketsAreTracked = true;
        feed.Handler = packet => transmitter.Signal?.Tracker.Take(packet);
    }

    public TimeSpan ShortestGate => TimeSpan.Zero;

    SoftwareSignal Signal => transmitter.Signal ?? throw new InvalidOperationException("The modulator must be set up first.");

    int Losses => transmitter.Underflows + feed.Losses;

    public void Expect(Signal signal)
    {
    }

    public async Task<bool> IsLockedAsync(CancellationToken ct)
    {
        var isLocked = await wait.ArePacketsComingAsync(Signal, ct);
        outputCheck.Run(Signal);
        return isLocked;
    }

    public async Task<PacketSample> CountAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        var signal = Signal;
        var first = afterChange ? null : Continuation(signal);
        next = null;
        long bad = 0, packets = 0;
        int discarded = 0, silent = 0;
        for (var left = signal.PacketsIn(gate); left > 0 || packets == 0;)
        {
            var followsLoss = Losses != lossesSeen;
            lossesSeen = Losses;
            var length = Math.Clamp(left, 1, signal.PacketsIn(longestPart));
            if (first is null || followsLoss)
            {
                first = await FindStartAsync(signal, length, followsLoss, ct);
            }

            var cameBack = first is not null && await wait.ForPacketAsync(signal, first.Value + length, ct);
            var hadLoss = Losses != lossesSeen;
            silent = cameBack ? 0 : silent + 1;
            if (!cameBack && (!hadLoss || (recoversFromLoss && silent >= MostSilentTries)))
            {
                return PacketSample.Unlocked;
            }

            if (hadLoss)
            {
                NoteDiscarded(++discarded);
                continue;
            }

            var part = signal.Tracker.Count(first!.Value, first.Value + length);
            bad += part.Bad;
            packets += part.Packets;
            first += length;
            left -= length;
            discarded = 0;
            recoversFromLoss |= followsLoss;
        }

        next = (signal, signal.FirstSinceChange, first!.Value);
        return new(bad, packets);
    }

    /// <summary>Where the last gate ended, if nothing has changed since and the tracker still reaches back that far.</summary>
    long? Continuation(SoftwareSignal signal)
    {
        if (next is not var (counted, change, packet))
        {
            return null;
        }

        var isUnchanged = counted == signal && change == signal.FirstSinceChange;
        var isRemembered = signal.Tracker.Sent - packet < PacketTracker.Memory / 2;
        return isUnchanged && isRemembered ? packet : null;
    }

    /// <summary>
    /// The packet after the first correct one at the new setting, so that what a receiver loses while it recovers from the setting before
    /// is not counted. Null if nothing comes back.
    /// </summary>
    async Task<long?> FindStartAsync(SoftwareSignal signal, long length, bool followsLoss, CancellationToken ct)
    {
        var symbol = TimeSpan.FromSeconds(signal.Mode.SymbolSamples / signal.Mode.SampleRateHz);
        var settling = signal.PacketsIn(settle + (SettlingSymbols * symbol));
        var earliest = followsLoss ? signal.Tracker.Sent + settling : Math.Max(signal.Tracker.Sent, signal.FirstSinceChange + settling);
        var recovery = signal.PacketsIn(RecoverySuperFrames * ModeSizes.SymbolsPerSuperFrame * symbol);
        var latest = earliest + recovery + (followsLoss ? signal.PacketsIn(RecoveryAfterLoss) : 0);

        // As a rule the first packet is correct, so the first wait is for those that the gate will need anyway.
        for (var end = earliest + Math.Min(length + 1, recovery); ; end = Math.Min(latest, end + recovery))
        {
            var cameBack = await wait.ForPacketAsync(signal, end, ct);
            if (signal.Tracker.FirstCorrectFrom(earliest) is { } correct)
            {
                return correct + 1;
            }

            if (cameBack && end >= earliest + recovery)
            {
                // It is locked, and every packet is wrong.
                return followsLoss ? signal.Tracker.Newest : earliest;
            }

            if (end == latest || Losses != lossesSeen)
            {
                return null;
            }
        }
    }

    void NoteDiscarded(int inARow)
    {
        if (inARow > IPacketGate.MostDiscardedGates)
        {
            throw feed.Fault(
                $"no gate could be counted: the SDR ran out of samples {Numbers.Format(transmitter.Underflows)} times, "
                + $"and packets were lost on their way to Bench {Numbers.Format(feed.Losses)} times",
                "Close other programs, give the SDR a USB port of its own, and use a wired network.");
        }

        if (!hasReportedLoss)
        {
            var what = feed.Losses == 0 ? "the SDR ran out of samples" : "packets were lost on their way to Bench";
            notify(NoticeKind.Recovered, $"{what}. {IPacketGate.DiscardNote}");
            hasReportedLoss = true;
        }
    }
}
