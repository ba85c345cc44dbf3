using Bench.Core;

namespace Bench.Drivers;

/// <summary>Makes samples from a receiver that shows only a ratio, averaged over a window of its own. No window is read twice.</summary>
/// <param name="receiver">The receiver. Its shortest gate is the window.</param>
/// <param name="query">Asks for the ratio, or for two counters whose bits were not all tested, so that only their ratio counts.</param>
/// <param name="timer">Knows how long a reply takes.</param>
sealed class RatioGate(IGateSource receiver, ResultQuery query, ResponseTimer timer)
{
    const int MostFaults = 8;
    const int MostLossesOfLock = 3;
    const int MostRepeats = 2;
    const int StandstillsBeforeTuning = 3;

    // Shorter than a receiver takes to regain lock.
    static readonly TimeSpan LockInterval = TimeSpan.FromMilliseconds(250);

    double? lastBer;
    Counts? lastCounts;
    bool isClean;
    bool hasWarnedOfBound;

    TimeSpan Window => receiver.ShortestGate;

    public async Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        var windows = Math.Max(1, (int)Math.Round(gate / Window));
        var mustFlush = afterChange || !isClean;
        isClean = false;
        var sum = 0.0;
        var taken = 0;
        var faults = 0;
        var losses = 0;
        var repeats = 0;
        string? firstFault = null;
        while (taken < windows)
        {
            if (mustFlush)
            {
                await FlushAsync(ct);
            }

            var keptLock = await WatchLockAsync(ct);
            var status = await receiver.PollAsync(query, ct);
            losses += keptLock ? 0 : 1;
            if (!status.Locked || losses == MostLossesOfLock)
            {
                return BerSample.Unlocked;
            }

            mustFlush = !keptLock;
            var growth = status.Counts - lastCounts;
            lastCounts = status.Counts;
            if (!keptLock)
            {
                sum = 0;
                taken = 0;
                firstFault ??= "the receiver had no lock for part of a gate";
            }
            else if (BerOf(status, growth) is not { } ber)
            {
                var (cause, remedy) = Explain(status, growth);
                firstFault ??= cause;
                if (++faults == MostFaults)
                {
                    throw receiver.Fault(null, cause, remedy);
                }

                if (growth is { Total: 0 } && faults % StandstillsBeforeTuning == 0)
                {
                    await receiver.RetuneAsync(ct);
                    mustFlush = true;
                }
            }
            else if (MayBeStale(ber, isFirstAfterChange: afterChange && taken == 0) && repeats < MostRepeats)
            {
                repeats++;
            }
            else
            {
                repeats = ber == lastBer ? repeats : 0;
                lastBer = ber;
                sum += ber;
                taken++;
            }
        }

        if (firstFault is not null)
        {
            receiver.Notify(NoticeKind.Recovered, $"{firstFault}; the reading was repeated");
        }

        isClean = true;
        return new(sum / windows);
    }

    /// <summary>Prevents the next gate from continuing where the last one ended.</summary>
    public void Interrupt() => isClean = false;

    // An identical value may be the old one, so it is accepted only if it persists. A repeated zero is normal, except after a change.
    bool MayBeStale(double ber, bool isFirstAfterChange) => ber == lastBer && (ber > 0 || isFirstAfterChange);

    // Without a restart, the window that is under way includes earlier bits, and only the one after it is clean.
    async ValueTask FlushAsync(CancellationToken ct)
    {
        if (!await receiver.RestartAsync(ct))
        {
            await receiver.WaitAsync(Window, ct);
        }

        lastCounts = query.IsRatio ? null : (await receiver.PollAsync(query, ct)).Counts;
    }

    // A bound stands for itself. So no threshold is ever found beyond the receiver's range, whatever the criterion.
    double? BerOf(ReceiverStatus status, Counts? growth)
    {
        if (status.Ber is { Bound: not Bound.None } bound)
        {
            WarnIfNearThreshold(bound, status.Reply);
        }

        var ber = growth is { Total: > 0 } step ? (double)step.Errors / step.Total : status.Ber?.Value;
        return ber >= 0 && ber <= CounterKind.Bits.HighestRatio ? ber : null;
    }

    void WarnIfNearThreshold(ScpiNumber bound, string reply)
    {
        const double Margin = 4;
        var isNear = bound.Bound == Bound.Upper
            ? bound.Value * Margin > DvbtMode.ReferenceBer
            : bound.Value < DvbtMode.ReferenceBer * Margin;
        if (isNear && !hasWarnedOfBound)
        {
            hasWarnedOfBound = true;
            receiver.Notify(
                NoticeKind.Warning,
                $"the receiver's range ends at {PlainText.Quote(reply)}, too near a BER of 2e-4. Choose a criterion well inside the range");
        }
    }

    (string Cause, string Remedy) Explain(ReceiverStatus status, Counts? growth)
    {
        var reply = PlainText.Quote(status.Reply);
        if (growth is { Total: 0 })
        {
            return (
                $"the receiver shows lock, but its counts stay at {reply}",
                "The connection works, so the fault is in the receiver. Restart the receiver. "
                + "If it updates its counts less often, raise AveragingTime.");
        }

        if (growth is { Total: > 0 } step && step.Errors > step.Total)
        {
            return (
                $"the receiver counts more errors than bits: {reply}",
                "Its counters do not give the BER after Viterbi. Use --criterion per.");
        }

        return (
            $"the receiver is locked, but {reply} is not a BER",
            query.Advice(status.Reply) ?? "Check that this is the BER after Viterbi, and that AveragingTime is long enough.");
    }

    // The window ends by the clock. A receiver that is slow to answer is asked less often.
    async ValueTask<bool> WatchLockAsync(CancellationToken ct)
    {
        var start = timer.Now;
        var keptLock = await receiver.IsLockedAsync(ct);
        var responseTime = await timer.ResponseTimeAsync(ct);
        var polls = responseTime > LockInterval ? Math.Max(1, (int)(Window / responseTime)) : (int)Math.Ceiling(Window / LockInterval);
        for (var poll = 1; poll <= polls; poll++)
        {
            var left = (Window * poll / polls) - timer.Since(start);
            await receiver.WaitAsync(TimeSpan.FromMilliseconds(Math.Max(0, Math.Ceiling(left.TotalMilliseconds))), ct);
            keptLock &= poll == polls || await receiver.IsLockedAsync(ct);
        }

        return keptLock;
    }
}
