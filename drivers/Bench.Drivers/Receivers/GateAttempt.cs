namespace Bench.Drivers;

/// <summary>
/// One attempt at a gate. The gate is divided into slices, and the counts and the lock are read after each. That loses nothing, since
/// the counters keep running; and a counter that falls or jumps, or a short loss of lock, shows in one slice.
/// </summary>
/// <param name="counters">The receiver's counters.</param>
/// <param name="timing">The slices.</param>
/// <param name="previousSample">The last gate's counts at the same setting, with which the first slice is compared.</param>
sealed class GateAttempt(ReceiverCounters counters, SliceTiming timing, Counts? previousSample)
{
    ReceiverStatus before;
    Counts total;
    Counts? atPossibleLimit;
    int countedSlices;
    int pendingSlices;
    bool hasLostLock;
    bool hasJumped;
    bool skipsNextUpdate;
    bool isJustRestarted;

    /// <param name="start">The status at which the last gate ended, to continue from there; null to start afresh.</param>
    /// <param name="ct">Cancels it.</param>
    public async ValueTask<GateResult> RunAsync(ReceiverStatus? start, CancellationToken ct)
    {
        before = start ?? await counters.StartAsync(ct);
        if (start is null)
        {
            // Where the counts are updated at intervals, the first update includes errors from before the change.
            skipsNextUpdate = counters.UpdatesAtIntervals;
            isJustRestarted = counters.CanRestart;
        }

        for (var slice = 1; countedSlices < timing.Slices; slice++)
        {
            var now = await counters.PollAfterAsync(timing.Wait, ct);
            if (slice >= timing.Slices && !now.Locked)
            {
                return GateResult.Unlocked(now);
            }

            var ending = before.Locked && now.Locked ? await CountSliceAsync(now, ct) : FollowLock(now);
            if (ending is { } result)
            {
                return result;
            }
        }

        return new(total, before, hasJumped ? "the count of errors jumped within a gate" : null);
    }

    // Counting starts when lock is first seen. If lock is lost after that, the counts are invalid.
    GateResult? FollowLock(ReceiverStatus now)
    {
        hasLostLock |= before.Locked;
        before = now;
        atPossibleLimit = null;
        return now.Locked && hasLostLock ? GateResult.Failed(now, "the receiver lost lock for part of a gate", GateFault.LostLock) : null;
    }

    /// <returns>The result, if this slice ends the attempt early.</returns>
    async ValueTask<GateResult?> CountSliceAsync(ReceiverStatus now, CancellationToken ct)
    {
        pendingSlices++;
        if (counters.FindFault(before, now, timing, pendingSlices) is { } fault)
        {
            return fault;
        }

        var from = before.Counts!.Value;
        var to = now.Counts!.Value;
        var step = to - from;
        if (CounterRules.FullAt(atPossibleLimit ?? from, to) is { } limit)
        {
            if (isJustRestarted || !counters.CanRestart)
            {
                return counters.ResultWhenFull(now, limit);
            }

            await RestartFullCounterAsync(limit, ct);
        }
        else if (atPossibleLimit is null && step.Errors > 0 && CounterRules.IsPossibleLimit(to.Errors))
        {
            // Only the next slice shows whether a small counter is full, so this slice is not counted yet.
            atPossibleLimit = to;
        }
        else if (step.Total > 0)
        {
            Add(step, now);
        }
        else if (counters.NoteStandstill())
        {
            return GateResult.Failed(now, "the counts are updated only at intervals, so Bench skips the first update after each change");
        }

        return null;
    }

    async ValueTask RestartFullCounterAsync(long limit, CancellationToken ct)
    {
        counters.NoteFull(limit);
        before = await counters.StartAsync(ct);
        pendingSlices = 0;
        isJustRestarted = true;
        atPossibleLimit = null;
    }

    void Add(Counts step, ReceiverStatus now)
    {
        if (!skipsNextUpdate)
        {
            var earlier = total.Total > 0 ? total : previousSample;
            hasJumped |= earlier is not null && CounterRules.Disagree(earlier.Value, step);
            total += step;
            countedSlices += pendingSlices;
        }

        before = now;
        atPossibleLimit = null;
        pendingSlices = 0;
        skipsNextUpdate = false;
        isJustRestarted = false;
    }
}
