using Bench.Core;

namespace Bench.Simulation;

/// <summary>The time since the rack was powered up, and waits on its clock.</summary>
internal sealed class Uptime(TimeProvider clock)
{
    readonly long start = clock.GetTimestamp();

    public TimeSpan Now => clock.GetElapsedTime(start);

    /// <summary>The time at which a timeout that starts now ends.</summary>
    public TimeSpan After(TimeSpan timeout) =>
        timeout == Timeout.InfiniteTimeSpan || timeout.TotalDays > 40 ? TimeSpan.MaxValue : Now + timeout;

    /// <summary>Waits until a time, or until a task ends if that is sooner.</summary>
    public async ValueTask WaitAsync(TimeSpan until, Task? wake, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        if (clock is VirtualClock virtualClock && until != TimeSpan.MaxValue)
        {
            // Task.Delay would drop the fractions of a millisecond, and costs more.
            virtualClock.Advance(until - Now);
            return;
        }

        var wait = until == TimeSpan.MaxValue
            ? Timeout.InfiniteTimeSpan
            : TimeSpan.FromMilliseconds(Math.Max(0, Math.Ceiling((until - Now).TotalMilliseconds)));
        await (wake?.WaitAsync(wait, clock, ct) ?? Task.Delay(wait, clock, ct)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ct.ThrowIfCancellationRequested();
    }
}
