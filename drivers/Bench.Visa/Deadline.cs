using System.Diagnostics;
using Bench.Core;

namespace Bench.Visa;

/// <summary>One time limit for all the steps of an operation. It runs on the real clock, as the wire does.</summary>
readonly struct Deadline(TimeSpan timeout)
{
    readonly long started = Stopwatch.GetTimestamp();

    public static Deadline Never => new(Timeout.InfiniteTimeSpan);

    /// <summary>The whole milliseconds left, rounded up.</summary>
    public int Milliseconds => IsNever
        ? int.MaxValue
        : (int)Math.Clamp(Math.Ceiling((timeout + Grace - Stopwatch.GetElapsedTime(started)).TotalMilliseconds), 0, int.MaxValue);

    public TimeSpan Remaining => TimeSpan.FromMilliseconds(Milliseconds);

    public bool HasPassed => Milliseconds == 0;

    TimeSpan Grace { get; init; }

    bool IsNever => timeout == Timeout.InfiniteTimeSpan;

    /// <summary>Gives an instrument that keeps the time itself a moment more in which to say that it has run out.</summary>
    public Deadline WithGrace() => this with { Grace = TimeSpan.FromMilliseconds(500) };

    /// <summary>A source that is cancelled by the deadline or by the caller.</summary>
    public CancellationTokenSource Link(CancellationToken ct)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(ct);
        if (!IsNever)
        {
            source.CancelAfter(Milliseconds);
        }

        return source;
    }

    public TransportException NoReply() => Missed("no reply came");

    public TransportException NotTaken() => Missed("the instrument did not accept the message");

    public TransportException Missed(string what) => new(
        TransportFault.Timeout,
        $"{what} in {this}",
        "Check that the instrument is on and supports this command, or give it a longer Timeout.");

    public override string ToString() => $"{Numbers.Format(timeout.TotalSeconds, "0.###")} s";
}
