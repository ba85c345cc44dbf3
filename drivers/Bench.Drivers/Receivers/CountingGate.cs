using Bench.Core;

namespace Bench.Drivers;

/// <summary>
/// Makes samples from running counts. A gate is cut into slices, and the counts and the lock are read after each.
/// That costs no bits, since the counters run on; and a counter that falls or jumps, or a short loss of lock, shows in one slice.
/// </summary>
/// <param name="receiver">The receiver.</param>
/// <param name="updateTime">The time between two updates of its counters; zero if they are always up to date.</param>
/// <param name="timeout">How long the counters may stand still.</param>
sealed class CountingGate(IBerSource receiver, TimeSpan updateTime, TimeSpan timeout)
{
    const int MostFaults = 8;
    const int MostRepeats = 3;

    // Errors come in bursts, which makes the variance of a count about ten times its mean.
    const double Dispersion = 10;
    const double SigmasAllowed = 6;
    const double RatioAllowed = 1.3;

    // Shorter than a receiver takes to regain lock.
    static readonly TimeSpan LongestSlice = TimeSpan.FromMilliseconds(250);

    // The most by which one reading of the counts can be later than was asked, short of a fault on the link.
    static readonly TimeSpan LongestLag = TimeSpan.FromSeconds(1);

    Look? last;
    Counts? lastSample;
    Counts? lastSeen;
    int standstills;

    /// <summary>The bits a second in the signal, which the counter cannot outrun.</summary>
    public double BitRate { get; set; } = DvbtMode.All.Max(mode => mode.ViterbiBitRate);

    public async Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        var slices = Math.Max(2, (int)Math.Ceiling(gate / LongestSlice));
        var slice = TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling(gate.TotalMilliseconds / slices)));
        var (start, reference) = afterChange ? (null, null) : (last, lastSample);
        (last, lastSample) = (null, null);
        string? firstFault = null;
        for (var (faults, disagreements) = (0, 0); ; (start, reference) = (null, null))
        {
            var pass = await CountAsync(start, slice, slices, reference, ct);

            // Scatter that is there every time is the receiver's own, and leaving it out would bias the BER.
            if (pass.Fault is null || (pass.Total is not null && ++disagreements == MostRepeats))
            {
                if (firstFault is not null && pass.Fault is null)
                {
                    receiver.Notify(NoticeKind.Recovered, $"{firstFault}; the gate was repeated");
                }

                (last, lastSample) = pass.Total is null ? default((Look?, Counts?)) : (pass.End, pass.Total);
                return pass.Total is { } total ? BerSample.Counted(total.Errors, total.Bits) : BerSample.Unlocked;
            }

            firstFault ??= pass.Fault;
            if (pass.LostLock && faults >= MostRepeats)
            {
                return BerSample.Unlocked;
            }

            if (++faults == MostFaults)
            {
                throw receiver.Fault(
                    null,
                    pass.Fault,
                    "Check that Counts gives errors,bits as running totals. If they are updated only now and then, set AveragingTime; "
                    + "if the bits grow by a fixed amount at each reading, set PaddedCounts too.");
            }
        }
    }

    async ValueTask<Look> BeginAsync(CancellationToken ct)
    {
        await receiver.RestartAsync(ct);

        // The next update still holds bits from before.
        await receiver.WaitAsync(updateTime, ct);
        var look = await receiver.LookAsync(ct);

        // Counts that have not moved since the last gate are an old reply.
        for (var i = 0; i < MostRepeats && look is { Locked: true, Counts.Bits: > 0 } && look.Counts == lastSeen; i++)
        {
            look = await receiver.LookAsync(ct);
        }

        return look;
    }

    async ValueTask<Pass> CountAsync(Look? carryOnFrom, TimeSpan slice, int slices, Counts? reference, CancellationToken ct)
    {
        var (before, total, waited, uncounted) = (carryOnFrom ?? await BeginAsync(ct), default(Counts), 0, 0);

        // Counts that often stand still come in updates of their own, and the first of those holds bits from before.
        var (lostLock, disagrees, isOld) = (false, false, carryOnFrom is null && standstills >= MostRepeats);
        for (var counted = 0; counted < slices;)
        {
            await receiver.WaitAsync(slice, ct);
            var now = await receiver.LookAsync(ct);
            (waited, lastSeen) = (waited + 1, now.Counts);
            if (!now.Locked && waited >= slices)
            {
                return new(null, now);
            }

            // Counting starts when lock is first seen. If lock was lost on the way, what was counted is void.
            lostLock |= before.Locked && !now.Locked;
            if (!before.Locked || !now.Locked)
            {
                before = now;
                if (now.Locked && lostLock)
                {
                    return new(null, now, "it lost lock for part of a gate", LostLock: true);
                }

                continue;
            }

            if (Judge(before, now, slice * ++uncounted) is { } fault)
            {
                return new(null, now, fault);
            }

            var step = now.Counts!.Value - before.Counts!.Value;
            if (step.Bits == 0 && updateTime == TimeSpan.Zero && ++standstills == MostRepeats)
            {
                return new(null, now, "its counts move only now and then, so their first update after each change will be left out");
            }

            if (step.Bits > 0 && isOld)
            {
                (before, uncounted, isOld) = (now, 0, false);
            }
            else if (step.Bits > 0)
            {
                disagrees |= (total.Bits > 0 ? total : reference) is { } earlier && Disagree(earlier, step);
                (before, total, counted, uncounted) = (now, total + step, counted + uncounted, 0);
            }
        }

        return new(total, before, disagrees ? "its count of errors jumped within a gate" : null);
    }

    string? Judge(Look before, Look now, TimeSpan waited)
    {
        if (before.Counts is not { } from || now.Counts is not { } to)
        {
            return $"{PlainText.Quote(now.Counts is null ? now.Reply : before.Reply)} is not a count of errors and bits";
        }

        var (step, longest) = (to - from, waited + updateTime + LongestLag);
        return step switch
        {
            { Errors: < 0 } or { Bits: < 0 } => $"its counts fell from {PlainText.Quote(before.Reply)} to {PlainText.Quote(now.Reply)}",
            { Bits: 0 } when waited > timeout + (2 * updateTime) => "it is locked, but counts no bits",
            { Bits: > 0 } when step.Errors > 0.6 * step.Bits || step.Bits > 1.1 * BitRate * longest.TotalSeconds =>
                $"its counts jumped from {PlainText.Quote(before.Reply)} to {PlainText.Quote(now.Reply)}",
            _ => null,
        };
    }

    static bool Disagree(Counts a, Counts b)
    {
        var (berA, berB) = ((double)a.Errors / a.Bits, (double)b.Errors / b.Bits);
        var variance = Dispersion * (a.Errors + b.Errors) / a.Bits / b.Bits;
        return Math.Abs(berA - berB) > SigmasAllowed * Math.Sqrt(variance) && Math.Max(berA, berB) > RatioAllowed * Math.Min(berA, berB);
    }

    /// <summary>One try at a gate. With no total and no fault, the receiver was unlocked.</summary>
    readonly record struct Pass(Counts? Total, Look End, string? Fault = null, bool LostLock = false);
}
