namespace Bench.Streams;

/// <summary>
/// Counts the packets of a hardware modulator, whose payload is not known: by the error flag, the continuity counters and the mode's
/// packet rate. That finds every bad packet only if the receiver flags them, so it gives no count of one that is not seen to.
/// </summary>
sealed class ContinuityGate : IPacketGate
{
    // A receiver that sets no flag still sets it by chance, in about one damaged header of five.
    const int FlagsPerUnflagged = 2;

    // So many breaks with no flag are no accident.
    const int BreaksToRefuse = 10;

    // A PID that has been seen only once looks like a damaged header, and a multiplex has a few that come seldom.
    const int UnflaggedToRefuse = 40;

    // Packets come in bursts, so the mode's rate shows only a loss that is larger than these.
    const double RateMargin = 0.03;
    static readonly TimeSpan Burst = TimeSpan.FromMilliseconds(100);

    static readonly TimeSpan LongestSilence = TimeSpan.FromMilliseconds(250), LongestWatch = TimeSpan.FromSeconds(10);

    readonly PacketFeed feed;
    readonly TimeProvider clock;
    readonly TimeSpan settle;
    readonly Action<NoticeKind, string> notify;
    readonly ContinuityChecker checker = new();
    long lastGoodPacket = long.MinValue;
    double packetRate;
    bool passesAll;
    bool hasReportedLoss;
    long breaksWithoutFlag;

    public ContinuityGate(PacketFeed feed, InstrumentSettings settings, TimeProvider clock, Action<NoticeKind, string> notify)
    {
        this.feed = feed;
        this.clock = clock;
        this.notify = notify;

        // These packets do not say when they were sent, so those from before a change must be waited out.
        settle = (settings.Settle ?? TimeSpan.FromMilliseconds(50)) + (settings.Latency ?? TimeSpan.FromMilliseconds(500));
        feed.Handler = Take;
    }

    public TimeSpan ShortestGate => LongestSilence;

    bool ArePacketsComing => Interlocked.Read(ref lastGoodPacket) is not long.MinValue and var last
        && clock.GetElapsedTime(last) <= LongestSilence;

    bool SetsFlag => checker.Totals is { Flagged: > 0 } totals && totals.Flagged >= FlagsPerUnflagged * totals.Unflagged;

    public void Expect(Signal signal) => packetRate = TsPacket.RateOf(signal.Mode);

    public Task<bool> IsLockedAsync(CancellationToken ct)
    {
        feed.ThrowIfFailed();
        return Task.FromResult(ArePacketsComing);
    }

    public async Task<PacketSample> CountAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        for (var discarded = 0; discarded <= IPacketGate.MostDiscardedGates; discarded++)
        {
            var losses = feed.Losses;
            if (afterChange || discarded > 0)
            {
                await Task.Delay(settle, clock, ct);
                losses = feed.Losses;
                checker.ForgetCounters();
            }

            var start = clock.GetTimestamp();
            var seen = await WatchAsync(gate, ct);
            if (feed.Losses == losses)
            {
                return await EvaluateAsync(seen, clock.GetElapsedTime(start), ct);
            }

            if (!hasReportedLoss)
            {
                notify(NoticeKind.Recovered, $"packets were lost on their way to Bench. {IPacketGate.DiscardNote}");
                hasReportedLoss = true;
            }
        }

        throw feed.Fault(
            "no gate could be counted: in every gate, packets were lost on their way to Bench",
            "Close other programs, and use a wired network.");
    }

    void Take(ReadOnlySpan<byte> packet)
    {
        checker.Take(packet);
        if (!new TsPacket(packet).IsFlagged)
        {
            Interlocked.Exchange(ref lastGoodPacket, clock.GetTimestamp());
        }
    }

    async Task<StreamTotals> WatchAsync(TimeSpan time, CancellationToken ct)
    {
        var before = checker.Totals;
        await Task.Delay(time, clock, ct);
        feed.ThrowIfFailed();
        return checker.Totals - before;
    }

    async Task<PacketSample> EvaluateAsync(StreamTotals seen, TimeSpan time, CancellationToken ct)
    {
        if (seen.Received == 0 || !ArePacketsComing)
        {
            return PacketSample.Unlocked;
        }

        // A counter goes round in 16 packets, so only the rate can size a long gap; and only if the receiver passes null packets too.
        var expected = packetRate * time.TotalSeconds;
        var shortfall = expected - seen.Received - seen.Missing;
        var isLongGap = passesAll && shortfall > (RateMargin * expected) + (packetRate * Burst.TotalSeconds);
        passesAll |= Math.Abs(shortfall) <= RateMargin * expected;

        // With no break in any counter, the packets are only late.
        var missing = seen.Missing + (isLongGap && seen.Gaps > 0 ? (long)shortfall : 0);
        await RequireFlagAsync(seen, ct);
        return new(seen.Flagged + missing, seen.Received + missing);
    }

    /// <summary>Once packets go bad, stays at this setting until the receiver has shown whether it flags them.</summary>
    async Task RequireFlagAsync(StreamTotals seen, CancellationToken ct)
    {
        var start = clock.GetTimestamp();
        var sawDamage = seen.Gaps + seen.Flagged > 0 || checker.Totals.Unflagged >= UnflaggedToRefuse;
        while (sawDamage && !SetsFlag)
        {
            breaksWithoutFlag += seen.Gaps;
            if (breaksWithoutFlag >= BreaksToRefuse || checker.Totals.Unflagged >= UnflaggedToRefuse)
            {
                throw feed.Fault(
                    "the receiver loses or damages packets without setting their error flag. "
                    + "Bench does not know this modulator's payload, so it would count most bad packets as good",
                    "Set the receiver to output bad packets with the flag, or use the modulator 'software': Bench then checks every byte.");
            }

            if (clock.GetElapsedTime(start) > LongestWatch)
            {
                return;
            }

            var losses = feed.Losses;
            var more = await WatchAsync(ShortestGate, ct);
            seen = feed.Losses == losses ? more : default;
        }
    }
}
