using Bench.Core;

namespace Bench.Drivers;

/// <summary>Makes samples from a receiver that shows only a ratio, averaged over a window of its own. No window is read twice.</summary>
/// <param name="receiver">The receiver.</param>
/// <param name="window">The time over which it averages.</param>
/// <param name="isPadded">Whether the ratio is that of the growth of two counters, whose bits were not really all tested.</param>
sealed class RatioGate(IBerSource receiver, TimeSpan window, bool isPadded)
{
    const int MostFaults = 8;
    const int MostLossesOfLock = 3;
    const int MostRepeats = 2;

    // Shorter than a receiver takes to regain lock.
    static readonly TimeSpan LockInterval = TimeSpan.FromMilliseconds(250);

    double? lastBer;
    Counts? lastCounts;
    bool isClean;

    public async Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        var windows = Math.Max(1, (int)Math.Round(gate / window));
        var mustFlush = afterChange || !isClean;
        isClean = false;
        var (sum, taken, faults, losses, repeats) = (0.0, 0, 0, 0, 0);
        string? firstFault = null;
        while (taken < windows)
        {
            if (mustFlush)
            {
                await FlushAsync(ct);
            }

            var keptLock = await WatchLockAsync(window, ct);
            var look = await receiver.LookAsync(ct);
            if (!look.Locked || (!keptLock && ++losses == MostLossesOfLock))
            {
                return BerSample.Unlocked;
            }

            mustFlush = !keptLock;
            if (!keptLock)
            {
                (sum, taken, firstFault) = (0, 0, firstFault ?? "it had no lock for part of a gate");
            }
            else if (BerOf(look) is not { } ber)
            {
                var fault = $"it is locked, but {PlainText.Quote(look.Reply)} is not a BER";
                firstFault ??= fault;
                if (++faults == MostFaults)
                {
                    throw receiver.Fault(null, fault, "Check that this is the BER after Viterbi, and that AveragingTime is long enough.");
                }
            }
            else if (ber == lastBer && (ber > 0 || (afterChange && taken == 0)) && repeats++ < MostRepeats)
            {
                // The very same figure may be the old one, so it is believed only if it persists.
            }
            else
            {
                (sum, taken, lastBer, repeats) = (sum + ber, taken + 1, ber, ber == lastBer ? repeats : 0);
            }
        }

        if (firstFault is not null)
        {
            receiver.Notify(NoticeKind.Recovered, $"{firstFault}; it was read again");
        }

        isClean = true;
        return new(sum / windows);
    }

    // Without a restart, the window that is under way holds bits from before, and only the one after it is clean.
    async ValueTask FlushAsync(CancellationToken ct)
    {
        if (!await receiver.RestartAsync(ct))
        {
            await receiver.WaitAsync(window, ct);
        }

        lastCounts = isPadded ? (await receiver.LookAsync(ct)).Counts : null;
    }

    double? BerOf(Look look)
    {
        (var growth, lastCounts) = (look.Counts - lastCounts, look.Counts);
        var ber = !isPadded ? look.Ber : growth is { Bits: > 0 } step ? (double)step.Errors / step.Bits : null;
        return ber is >= 0 and <= 0.6 ? ber : null;
    }

    async ValueTask<bool> WatchLockAsync(TimeSpan time, CancellationToken ct)
    {
        var slices = (int)Math.Ceiling(time / LockInterval);
        var keptLock = true;
        for (var i = 0; i < slices; i++)
        {
            keptLock &= await receiver.IsLockedAsync(ct);
            await receiver.WaitAsync(TimeSpan.FromMilliseconds(Math.Ceiling(time.TotalMilliseconds / slices)), ct);
        }

        return keptLock;
    }
}
