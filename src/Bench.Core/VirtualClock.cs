namespace Bench.Core;

/// <summary>
/// A clock on which waiting takes no real time: a delay moves the clock on and ends at once.
/// So it cannot time a deadline, which would expire as soon as it was set.
/// </summary>
public sealed class VirtualClock : TimeProvider
{
    long ticks;

    /// <summary>The time since the clock was made.</summary>
    public TimeSpan Elapsed => new(GetTimestamp());

    /// <inheritdoc />
    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <inheritdoc />
    public override long GetTimestamp() => Interlocked.Read(ref ticks);

    /// <inheritdoc />
    public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch + Elapsed;

    /// <summary>Moves the clock on. It never runs backwards.</summary>
    public void Advance(TimeSpan time) => Interlocked.Add(ref ticks, Math.Max(0, time.Ticks));

    /// <inheritdoc />
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        if (dueTime != Timeout.InfiniteTimeSpan)
        {
            Advance(dueTime);
            callback(state);
        }

        return new SpentTimer();
    }

    sealed class SpentTimer : ITimer
    {
        public bool Change(TimeSpan dueTime, TimeSpan period) => false;

        public void Dispose()
        {
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
