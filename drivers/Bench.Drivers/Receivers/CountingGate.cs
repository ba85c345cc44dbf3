using Bench.Core;

namespace Bench.Drivers;

/// <summary>
/// Makes samples from running counts of bits or packets. A gate is cut into slices, and the counts and the lock are read after each.
/// That loses nothing, since the counters run on; and a counter that falls or jumps, or a short loss of lock, shows in one slice.
/// </summary>
/// <param name="receiver">The receiver. Its shortest gate is the time between two updates of its counters.</param>
/// <param name="query">Asks for the counts.</param>
/// <param name="kind">What they are of.</param>
/// <param name="timer">Knows how long an answer takes.</param>
/// <param name="longestStandstill">How long the counters may stand still.</param>
sealed class CountingGate(IGateSource receiver, ResultQuery query, CounterKind kind, LookTimer timer, TimeSpan longestStandstill)
{
    const int MostFaults = 8;
    const int MostRepeats = 3;

    // A full counter shows only the least that the ratio can be. From here up, that is a failure by any usual criterion.
    const double PlainFailure = 2e-3;

    // Shorter than a receiver takes to regain lock.
    static readonly TimeSpan LongestSlice = TimeSpan.FromMilliseconds(250);

    // The most by which one reading of the counts can be later than expected, short of a fault on the link.
    static readonly TimeSpan LongestLag = TimeSpan.FromSeconds(1);

    Look? last;
    Counts? lastSample;
    Counts? lastSeen;
    int standstills;
    bool canRestart;
    bool hasFilled;

    enum Trouble
    {
        Counts,
        LostLock,
        Stuck,
        Full,
    }

    /// <summary>The counts of one gate, or null if the receiver was not locked.</summary>
    public async Task<Counts?> CountAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        var pace = Pace.Of(gate, await timer.LookTimeAsync(ct));
        var start = afterChange ? null : last;
        var reference = afterChange ? null : lastSample;
        Interrupt();
        string? firstFault = null;
        for (var (faults, disagreements) = (0, 0); ; (start, reference) = (null, null))
        {
            var pass = await PassAsync(start, pace, reference, ct);

            // Scatter that is there every time is the receiver's own, and leaving it out would bias the ratio.
            if (pass.Fault is null || (pass.Total is not null && ++disagreements == MostRepeats))
            {
                if (firstFault is not null && pass.Fault is null)
                {
                    receiver.Notify(NoticeKind.Recovered, $"{firstFault}; the gate was repeated");
                }

                last = pass.Total is null ? null : pass.End;
                return lastSample = pass.Total;
            }

            firstFault ??= pass.Fault;
            if (pass.Trouble == Trouble.LostLock && faults >= MostRepeats)
            {
                return null;
            }

            if (++faults >= (pass.Trouble is Trouble.Stuck or Trouble.Full ? MostRepeats : MostFaults))
            {
                throw receiver.Fault(null, pass.Fault, RemedyFor(pass.Trouble));
            }

            if (pass.Trouble == Trouble.Stuck)
            {
                await receiver.RetuneAsync(ct);
            }
        }
    }

    /// <summary>Keeps the next gate from carrying on where the last one ended.</summary>
    public void Interrupt()
    {
        last = null;
        lastSample = null;
    }

    string RemedyFor(Trouble trouble) => trouble switch
    {
        Trouble.Stuck => "The link works, and the fault is the receiver's. Restart it. If it updates its counts only now and then, "
            + "set AveragingTime; if they stop at a limit, give Commands:Restart.",
        Trouble.Full => "Give the command that clears its counters as Commands:Restart, or use Commands:Ber in their place.",
        _ => $"Check that {kind.Key} gives {kind.ErrorsName},{kind.TotalName} as running totals, or describe the reply in "
            + $"Replies:{kind.Key}. If they are updated only now and then, set AveragingTime"
            + (kind == CounterKind.Bits ? "; if the bits grow by a fixed amount at each reading, set PaddedCounts too." : "."),
    };

    async ValueTask<Look> BeginAsync(CancellationToken ct)
    {
        canRestart = await receiver.RestartAsync(ct);

        // The next update still holds errors from before.
        await receiver.WaitAsync(receiver.ShortestGate, ct);
        var look = await receiver.LookAsync(query, ct);

        // Counts that have not moved since the last gate are an old reply.
        for (var i = 0; i < MostRepeats && look is { Locked: true, Counts.Total: > 0 } && look.Counts == lastSeen; i++)
        {
            look = await receiver.LookAsync(query, ct);
        }

        return look;
    }

    async ValueTask<Pass> PassAsync(Look? carryOnFrom, Pace pace, Counts? reference, CancellationToken ct)
    {
        var before = carryOnFrom ?? await BeginAsync(ct);
        Counts total = default;
        var (waited, uncounted) = (0, 0);
        var (lostLock, disagrees) = (false, false);

        // Counts that often stand still come in updates of their own, and the first of those holds errors from before.
        var isOld = carryOnFrom is null && standstills >= MostRepeats;
        var isJustRestarted = carryOnFrom is null && canRestart;
        Counts? atTop = null;
        for (var counted = 0; counted < pace.Slices;)
        {
            await receiver.WaitAsync(pace.Wait, ct);
            var now = await receiver.LookAsync(query, ct);
            lastSeen = now.Counts;
            if (++waited >= pace.Slices && !now.Locked)
            {
                return new(null, now);
            }

            // Counting starts when lock is first seen. If lock was lost on the way, what was counted is void.
            lostLock |= before.Locked && !now.Locked;
            if (!before.Locked || !now.Locked)
            {
                (before, atTop) = (now, null);
                if (now.Locked && lostLock)
                {
                    return new(null, now, "it lost lock for part of a gate", Trouble.LostLock);
                }

                continue;
            }

            if (Judge(before, now, pace, ++uncounted) is { } spoilt)
            {
                return spoilt;
            }

            var step = now.Counts!.Value - before.Counts!.Value;
            if (CounterRules.FullAt(atTop ?? before.Counts.Value, now.Counts.Value) is { } top)
            {
                if (isJustRestarted || !canRestart)
                {
                    return WhenFull(now, top);
                }

                NoteFull(top);
                before = await BeginAsync(ct);
                (uncounted, isJustRestarted, atTop) = (0, true, null);
            }
            else if (atTop is null && step.Errors > 0 && CounterRules.IsTop(now.Counts.Value.Errors))
            {
                // A small counter that has just reached its top shows that it is full only in the next slice, so this one waits.
                atTop = now.Counts;
            }
            else if (step.Total == 0 && receiver.ShortestGate == TimeSpan.Zero && ++standstills == MostRepeats)
            {
                return new(null, now, "its counts move only now and then, so their first update after each change will be left out");
            }
            else if (step.Total > 0)
            {
                if (!isOld)
                {
                    disagrees |= (total.Total > 0 ? total : reference) is { } earlier && CounterRules.Disagree(earlier, step);
                    total += step;
                    counted += uncounted;
                }

                (before, atTop) = (now, null);
                (uncounted, isOld, isJustRestarted) = (0, false, false);
            }
        }

        return new(total, before, disagrees ? "its count of errors jumped within a gate" : null);
    }

    Pass WhenFull(Look now, long top)
    {
        var counts = now.Counts!.Value;
        var errorsAreFull = counts.Errors == top;
        if (canRestart && counts.Total > 0 && (!errorsAreFull || counts.Errors >= PlainFailure * counts.Total))
        {
            NoteFull(top);
            if (errorsAreFull)
            {
                return new(counts, now);
            }
        }

        var name = errorsAreFull ? "errors" : kind.Items;
        return new(null, now, $"its counter of {name} has filled up, at {Numbers.Format(top)}", Trouble.Full);
    }

    void NoteFull(long top)
    {
        if (!hasFilled)
        {
            hasFilled = true;
            receiver.Notify(NoticeKind.Recovered, $"a counter has filled up, at {Numbers.Format(top)}; it is restarted whenever it does");
        }
    }

    Pass? Judge(Look before, Look now, Pace pace, int slices)
    {
        if (before.Counts is not { } from || now.Counts is not { } to)
        {
            var reply = PlainText.Quote(now.Counts is null ? now.Reply : before.Reply);
            return new(null, now, $"{reply} is not a count of errors and {kind.Items}");
        }

        var step = to - from;
        var waited = pace.Slice * slices;
        var longest = waited + receiver.ShortestGate + pace.LookTime + LongestLag;
        var most = 1.1 * receiver.BitRate / kind.BitsEach * longest.TotalSeconds;
        string Change() => $"from {PlainText.Quote(before.Reply)} to {PlainText.Quote(now.Reply)}";
        return step switch
        {
            { Errors: < 0 } or { Total: < 0 } => new(null, now, $"its counts fell {Change()}"),
            { Total: 0 } when waited > longestStandstill + (2 * receiver.ShortestGate) =>
                new(null, now, $"it shows lock, but its counts have stuck at {PlainText.Quote(now.Reply)}", Trouble.Stuck),
            { Total: > 0 } when step.Errors > kind.HighestRatio * step.Total || step.Total > most =>
                new(null, now, $"its counts jumped {Change()}"),
            _ => null,
        };
    }

    /// <summary>One try at a gate. With no total and no fault, the receiver was unlocked.</summary>
    readonly record struct Pass(Counts? Total, Look End, string? Fault = null, Trouble Trouble = Trouble.Counts);

    /// <summary>How a gate is cut up. The time that the receiver takes to answer is part of each slice.</summary>
    readonly record struct Pace(int Slices, TimeSpan Wait, TimeSpan LookTime)
    {
        public TimeSpan Slice => Wait + LookTime;

        public static Pace Of(TimeSpan gate, TimeSpan lookTime)
        {
            var slices = Math.Max(2, (int)Math.Ceiling(gate / (lookTime > LongestSlice ? lookTime : LongestSlice)));
            var waitMs = Math.Max(1, Math.Ceiling((gate.TotalMilliseconds / slices) - lookTime.TotalMilliseconds));
            return new(slices, TimeSpan.FromMilliseconds(waitMs), lookTime);
        }
    }
}
