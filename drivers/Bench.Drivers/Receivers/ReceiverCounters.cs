using Bench.Core;

namespace Bench.Drivers;

/// <summary>A receiver's pair of running counters, and what has been learnt of how they behave.</summary>
/// <param name="receiver">The receiver. Its shortest gate is the time between two updates of its counters.</param>
/// <param name="query">Queries the counts.</param>
/// <param name="kind">What they count.</param>
/// <param name="longestStandstill">How long the counters may stand still.</param>
sealed class ReceiverCounters(IGateSource receiver, ResultQuery query, CounterKind kind, TimeSpan longestStandstill)
{
    const int MostStaleReplies = 3;
    const int StandstillsThatShowIntervals = 3;

    // A full counter gives only a lower bound of the ratio. From this ratio up, that is a failure by any usual criterion.
    const double FailingRatio = 2e-3;

    // The most by which one reading of the counts can be later than expected, unless the link has a fault.
    static readonly TimeSpan LongestLag = TimeSpan.FromSeconds(1);

    Counts? lastSeen;
    int standstills;
    bool hasFilled;

    public IGateSource Receiver => receiver;

    public CounterKind Kind => kind;

    public bool CanRestart { get; private set; }

    /// <summary>Whether the counts were found to change only at intervals, although no <c>AveragingTime</c> says so.</summary>
    public bool UpdatesAtIntervals => standstills >= StandstillsThatShowIntervals;

    /// <summary>Restarts the counters if that is possible, and returns the status from which to count.</summary>
    public async ValueTask<ReceiverStatus> StartAsync(CancellationToken ct)
    {
        CanRestart = await receiver.RestartAsync(ct);

        // The next update still includes earlier errors.
        await receiver.WaitAsync(receiver.ShortestGate, ct);
        var status = await receiver.PollAsync(query, ct);
        for (var i = 0; i < MostStaleReplies && IsStale(status); i++)
        {
            status = await receiver.PollAsync(query, ct);
        }

        return status;
    }

    public async ValueTask<ReceiverStatus> PollAfterAsync(TimeSpan wait, CancellationToken ct)
    {
        await receiver.WaitAsync(wait, ct);
        var status = await receiver.PollAsync(query, ct);
        lastSeen = status.Counts;
        return status;
    }

    /// <summary>Notes a slice in which the counts did not change.</summary>
    /// <returns>Whether this is the slice that makes <see cref="UpdatesAtIntervals"/> true.</returns>
    public bool NoteStandstill()
    {
        if (receiver.ShortestGate != TimeSpan.Zero)
        {
            return false;
        }

        standstills++;
        return standstills == StandstillsThatShowIntervals;
    }

    public void NoteFull(long limit)
    {
        if (!hasFilled)
        {
            hasFilled = true;
            receiver.Notify(NoticeKind.Recovered, $"a counter is full, at {Numbers.Format(limit)}; Bench restarts it whenever it is full");
        }
    }

    /// <summary>The result where a counter is full, and restarting it is impossible or has not helped.</summary>
    public GateResult ResultWhenFull(ReceiverStatus now, long limit)
    {
        var counts = now.Counts!.Value;
        var errorsAreFull = counts.Errors == limit;
        var isFailing = counts.Errors >= FailingRatio * counts.Total;
        if (CanRestart && counts.Total > 0 && (isFailing || !errorsAreFull))
        {
            NoteFull(limit);
            if (errorsAreFull)
            {
                return new(counts, now);
            }
        }

        var name = errorsAreFull ? "errors" : kind.Items;
        return GateResult.Failed(now, $"the counter of {name} is full, at {Numbers.Format(limit)}", GateFault.Full);
    }

    /// <summary>The fault, if the counts cannot have changed like this in so many slices.</summary>
    public GateResult? FindFault(ReceiverStatus before, ReceiverStatus now, SliceTiming timing, int slices)
    {
        if (before.Counts is not { } from || now.Counts is not { } to)
        {
            var reply = PlainText.Quote(now.Counts is null ? now.Reply : before.Reply);
            return GateResult.Failed(now, $"{reply} is not a count of errors and {kind.Items}");
        }

        string Change() => $"from {PlainText.Quote(before.Reply)} to {PlainText.Quote(now.Reply)}";
        var step = to - from;
        if (step.Errors < 0 || step.Total < 0)
        {
            return GateResult.Failed(now, $"the counts fell {Change()}");
        }

        var waited = timing.Slice * slices;
        if (step.Total == 0 && waited > longestStandstill + (2 * receiver.ShortestGate))
        {
            return GateResult.Failed(now, $"the receiver shows lock, but its counts stay at {PlainText.Quote(now.Reply)}", GateFault.Stuck);
        }

        var longestTime = waited + receiver.ShortestGate + timing.ResponseTime + LongestLag;
        var mostItems = 1.1 * receiver.BitRate / kind.BitsEach * longestTime.TotalSeconds;
        if (step.Total > 0 && (step.Errors > kind.HighestRatio * step.Total || step.Total > mostItems))
        {
            return GateResult.Failed(now, $"the counts jumped {Change()}");
        }

        return null;
    }

    // Counts that have not changed since the last gate are an old reply.
    bool IsStale(ReceiverStatus status) => status is { Locked: true, Counts.Total: > 0 } && status.Counts == lastSeen;
}
