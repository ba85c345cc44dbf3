using Bench.Core;

namespace Bench.Drivers;

/// <summary>Watches a receiver's running count of failures until it moves. A loss of lock is a failure too.</summary>
/// <param name="receiver">The receiver. Its shortest gate is the time between two updates of its count.</param>
/// <param name="query">Queries the count.</param>
/// <param name="timer">Knows how long a reply takes.</param>
sealed class FailureGate(IGateSource receiver, ResultQuery query, ResponseTimer timer)
{
    const int PollsInWindow = 60;
    const int MostUnreadableReplies = 5;

    // A search meets failures long before this, so a count that rests for so many windows at a value such as 255 is full.
    const int MostWindowsAtLimit = 8;

    static readonly TimeSpan ShortestInterval = TimeSpan.FromMilliseconds(20);

    // With no lock query, the count must rise at least once a second while there is no picture.
    static readonly TimeSpan SteadyTime = TimeSpan.FromSeconds(1.5);

    int windowsAtLimit;

    /// <summary>Whether the count stands still for a while, which is all that shows the lock of a receiver with no query for it.</summary>
    public async Task<bool> IsSteadyAsync(CancellationToken ct) => await WatchAsync(TimeSpan.Zero, SteadyTime, ct) is { Failures: 0 };

    public async Task<FailureSample> WatchAsync(TimeSpan wait, TimeSpan window, CancellationToken ct)
    {
        await receiver.WaitAsync(wait + receiver.ShortestGate, ct);
        if (await ReadFirstCountAsync(ct) is not { } first)
        {
            return FailureSample.NoPicture;
        }

        var interval = new[] { window / PollsInWindow, ShortestInterval, 2 * await timer.ResponseTimeAsync(ct) }.Max();
        var polls = Math.Max(1, (int)Math.Round(window / interval));
        return await PollAsync(first, window, polls, ct);
    }

    // The polls are counted, and not timed, so that a replay asks exactly as often.
    async Task<FailureSample> PollAsync(long first, TimeSpan window, int polls, CancellationToken ct)
    {
        var interval = window / polls;
        var start = timer.Now;
        var before = first;
        var resets = 0;
        for (var clean = 0; clean < polls;)
        {
            var left = (interval * (clean + resets + 1)) - timer.Since(start);
            await receiver.WaitAsync(left > TimeSpan.Zero ? left : TimeSpan.Zero, ct);
            var count = await ReadAsync(ct);
            if (count is not null && count != before)
            {
                // One wrong reply must not pass for a failure.
                count = await ReadAsync(ct);
            }

            if (count == before)
            {
                clean++;
            }
            else if (count == 0 && !CounterRules.IsPossibleLimit(before))
            {
                NoteReset(before);
                resets++;
                before = 0;
            }
            else
            {
                // A count that fell has wrapped, or has risen again since a reset: either takes a failure.
                windowsAtLimit = count is null ? windowsAtLimit : 0;
                return FailureSample.FailedAfter(interval * (clean + 0.5));
            }
        }

        ThrowIfFull(before);
        return FailureSample.Clean(window);
    }

    async Task<long?> ReadFirstCountAsync(CancellationToken ct)
    {
        // The first reply may be an old one.
        var count = await ReadAsync(ct);
        if (count is { } value && CounterRules.IsPossibleLimit(value) && await receiver.RestartAsync(ct))
        {
            await receiver.WaitAsync(receiver.ShortestGate, ct);
        }

        return count is null ? null : await ReadAsync(ct);
    }

    /// <returns>The count, or null if the receiver has no lock.</returns>
    async Task<long?> ReadAsync(CancellationToken ct)
    {
        for (var tries = 1; ; tries++)
        {
            var status = await receiver.PollAsync(query, ct);
            if (!status.Locked)
            {
                return null;
            }

            if (query.ReadCount(status.Reply) is { } count)
            {
                return count;
            }

            if (tries == MostUnreadableReplies)
            {
                throw receiver.Fault(
                    query.Command,
                    $"{PlainText.Quote(status.Reply)} is not a count of failures",
                    "Check that Commands:Failures returns one running count, or describe the reply in Replies:Failures.");
            }
        }
    }

    void NoteReset(long before) =>
        receiver.Notify(NoticeKind.Recovered, $"the count of failures fell from {Numbers.Format(before)} to 0; the window was extended");

    void ThrowIfFull(long count)
    {
        windowsAtLimit = CounterRules.IsPossibleLimit(count) ? windowsAtLimit + 1 : 0;
        if (CounterRules.IsCertainLimit(count) || windowsAtLimit >= MostWindowsAtLimit)
        {
            throw receiver.Fault(
                query.Command,
                $"the counter of failures is full, at {Numbers.Format(count)}",
                "Set Commands:Restart to the command that clears it, or restart the receiver.");
        }
    }
}
