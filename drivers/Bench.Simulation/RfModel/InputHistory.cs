namespace Bench.Simulation;

/// <summary>How the receiver takes a change of its input.</summary>
internal enum Transition
{
    /// <summary>It keeps its lock, if it can.</summary>
    Smooth,

    /// <summary>It has to lock again.</summary>
    Break,

    /// <summary>It has to lock again, because it was told to.</summary>
    Tuning,

    /// <summary>It has to lock again, and counts random errors until it notices.</summary>
    Dropout,
}

/// <summary>A time for which the receiver showed lock to one unchanging channel. Its data is corrupt until it notices a dropout.</summary>
internal readonly record struct LockedInterval(TimeSpan Start, TimeSpan End, ChannelState Channel, bool IsCorrupt = false)
{
    /// <summary>How many bits or packets it carries, at so many a second.</summary>
    public long CountAt(double rate) => (long)(End.TotalSeconds * rate) - (long)(Start.TotalSeconds * rate);
}

/// <summary>What the receiver counted while it was locked to one unchanging channel.</summary>
internal readonly record struct CountedInterval(TimeSpan Start, TimeSpan End, long Errors, long Bits);

/// <summary>
/// The history of the receiver's input. The receiver is locked whenever the whole of the last lock time was receivable and unbroken.
/// That rule needs no state, so the engine is asked only about the times that someone reads.
/// </summary>
internal sealed class InputHistory(IChannelEngine engine, SimulatorSettings settings)
{
    const int CacheSize = 10_000;

    static readonly TimeSpan TimeToNoticeDropout = TimeSpan.FromMilliseconds(1);

    readonly TimeSpan longestLockTime = Max(settings.LockTime, settings.EchoLockTime ?? TimeSpan.Zero);
    readonly List<(TimeSpan Start, ChannelState? Channel, Transition Transition)> spans = [(TimeSpan.Zero, null, Transition.Break)];
    readonly Dictionary<ChannelState, bool> lockable = [];

    /// <summary>The channel as it is now, or null if there is nothing to receive.</summary>
    public ChannelState? Current => spans[^1].Channel;

    /// <summary>Records a change, which is no earlier than the last.</summary>
    public void Add(TimeSpan time, ChannelState? channel, Transition transition)
    {
        var changesNothing = Equals(channel, Current) && (channel is null || transition == Transition.Smooth);
        if (!changesNothing)
        {
            spans.Add((time, channel, transition));
        }
    }

    /// <summary>Whether the receiver is locked at the present time.</summary>
    public bool IsLocked(TimeSpan now) => LockedFrom(spans.Count - 1, now) <= now;

    /// <summary>Counts the errors between two times, with new random numbers at each call.</summary>
    public IEnumerable<CountedInterval> Count(TimeSpan from, TimeSpan to) => LockedIntervals(from, to).Select(CountErrors);

    /// <summary>The intervals between two times for which the receiver showed lock.</summary>
    public IEnumerable<LockedInterval> LockedIntervals(TimeSpan from, TimeSpan to)
    {
        for (var i = IndexAt(from); i < spans.Count; i++)
        {
            var start = Max(from, spans[i].Start);
            var end = i + 1 < spans.Count && spans[i + 1].Start < to ? spans[i + 1].Start : to;
            if (start >= end || spans[i].Channel is not { } channel)
            {
                continue;
            }

            if (spans[i].Transition == Transition.Dropout && start == spans[i].Start && LockedFrom(i - 1, start) <= start)
            {
                yield return new(start, start + TimeToNoticeDropout, channel, IsCorrupt: true);
            }

            start = Max(start, LockedFrom(i, start));
            if (start < end)
            {
                yield return new(start, end, channel);
            }
        }
    }

    /// <summary>Drops what can no longer bear on any time from this one on.</summary>
    public void Forget(TimeSpan before) => spans.RemoveRange(0, Math.Max(0, IndexAt(before - longestLockTime) - 1));

    static TimeSpan Max(TimeSpan a, TimeSpan b) => a > b ? a : b;

    CountedInterval CountErrors(LockedInterval interval)
    {
        var bits = interval.CountAt(interval.Channel.Mode.ViterbiBitRate);
        if (interval.IsCorrupt || bits == 0)
        {
            return new(interval.Start, interval.End, bits / 2, bits);
        }

        return new(interval.Start, interval.End, engine.CountErrors(interval.Channel, bits), bits);
    }

    int IndexAt(TimeSpan time)
    {
        var index = spans.Count - 1;
        while (index > 0 && spans[index].Start > time)
        {
            index--;
        }

        return index;
    }

    // When the receiver locks if this span lasts. Any time up to `asked` will do for a lock that is older.
    TimeSpan LockedFrom(int index, TimeSpan asked)
    {
        if (!CanLock(spans[index].Channel))
        {
            return TimeSpan.MaxValue;
        }

        var lockTime = settings.LockTimeFor(spans[index].Channel);
        for (var i = index; i > 0 && spans[i].Start + lockTime > asked; i--)
        {
            if (spans[i].Transition != Transition.Smooth || !CanLock(spans[i - 1].Channel))
            {
                return spans[i].Start + lockTime;
            }
        }

        return asked;
    }

    bool CanLock(ChannelState? channel)
    {
        if (channel is null)
        {
            return false;
        }

        if (!lockable.TryGetValue(channel, out var can))
        {
            if (lockable.Count == CacheSize)
            {
                lockable.Clear();
            }

            lockable[channel] = can = engine.CanLock(channel);
        }

        return can;
    }
}
