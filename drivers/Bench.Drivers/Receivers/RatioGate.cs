using Bench.Core;

namespace Bench.Drivers;

/// <summary>Makes samples from a receiver that shows only a ratio, averaged over a window of its own. No window is read twice.</summary>
/// <param name="receiver">The receiver. Its shortest gate is the window.</param>
/// <param name="query">Asks for the ratio, or for two counters whose bits were not all tested, so that only their ratio counts.</param>
/// <param name="timer">Knows how long an answer takes.</param>
sealed class RatioGate(IGateSource receiver, ResultQuery query, LookTimer timer)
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
        var (taken, faults, losses, repeats) = (0, 0, 0, 0);
        string? firstFault = null;
        while (taken < windows)
        {
            if (mustFlush)
            {
                await FlushAsync(ct);
            }

            var keptLock = await WatchLockAsync(ct);
            var look = await receiver.LookAsync(query, ct);
            if (!look.Locked || (!keptLock && ++losses == MostLossesOfLock))
            {
                return BerSample.Unlocked;
            }

            mustFlush = !keptLock;
            var growth = look.Counts - lastCounts;
            lastCounts = look.Counts;
            if (!keptLock)
            {
                (sum, taken) = (0, 0);
                firstFault ??= "it had no lock for part of a gate";
            }
            else if (BerOf(look, growth) is not { } ber)
            {
                var (cause, remedy) = Explain(look, growth);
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
            else if (ber == lastBer && (ber > 0 || (afterChange && taken == 0)) && repeats++ < MostRepeats)
            {
                // The very same figure may be the old one, so it is believed only if it persists.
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
            receiver.Notify(NoticeKind.Recovered, $"{firstFault}; it was read again");
        }

        isClean = true;
        return new(sum / windows);
    }

    /// <summary>Keeps the next gate from carrying on where the last one ended.</summary>
    public void Interrupt() => isClean = false;

    // Without a restart, the window that is under way holds bits from before, and only the one after it is clean.
    async ValueTask FlushAsync(CancellationToken ct)
    {
        if (!await receiver.RestartAsync(ct))
        {
            await receiver.WaitAsync(Window, ct);
        }

        lastCounts = query.IsRatio ? null : (await receiver.LookAsync(query, ct)).Counts;
    }

    // A bound stands for itself. So no threshold is ever found beyond the receiver's range, whatever the criterion.
    double? BerOf(Look look, Counts? growth)
    {
        if (look.Ber is { Bound: not Bound.None } bound)
        {
            WarnIfNearThreshold(bound, look.Reply);
        }

        var ber = growth is { Total: > 0 } step ? (double)step.Errors / step.Total : look.Ber?.Value;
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
                $"its range ends at {PlainText.Quote(reply)}, which is too near a BER of 2e-4. Choose a criterion well inside its range");
        }
    }

    (string Cause, string Remedy) Explain(Look look, Counts? growth)
    {
        var reply = PlainText.Quote(look.Reply);
        if (growth is { Total: 0 })
        {
            return (
                $"it shows lock, but its counts have stuck at {reply}",
                "The link works, and the fault is the receiver's. Restart it. If it updates its counts less often, raise AveragingTime.");
        }

        if (growth is { Total: > 0 } step && step.Errors > step.Total)
        {
            return ($"it counts more errors than bits: {reply}", "Its counters do not give the BER after Viterbi. Use the criterion per.");
        }

        return (
            $"it is locked, but {reply} is not a BER",
            query.Advice(look.Reply) ?? "Check that this is the BER after Viterbi, and that AveragingTime is long enough.");
    }

    // The window ends by the clock. A receiver that is slow to answer is asked less often.
    async ValueTask<bool> WatchLockAsync(CancellationToken ct)
    {
        var start = timer.Now;
        var keptLock = await receiver.IsLockedAsync(ct);
        var lookTime = await timer.LookTimeAsync(ct);
        var polls = lookTime > LockInterval ? Math.Max(1, (int)(Window / lookTime)) : (int)Math.Ceiling(Window / LockInterval);
        for (var poll = 1; poll <= polls; poll++)
        {
            var left = (Window * poll / polls) - timer.Since(start);
            await receiver.WaitAsync(TimeSpan.FromMilliseconds(Math.Max(0, Math.Ceiling(left.TotalMilliseconds))), ct);
            keptLock &= poll == polls || await receiver.IsLockedAsync(ct);
        }

        return keptLock;
    }
}
