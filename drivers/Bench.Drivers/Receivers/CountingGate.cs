using Bench.Core;

namespace Bench.Drivers;

/// <summary>Makes samples from a receiver's running counts of bits or packets, and repeats a gate in which a fault occurred.</summary>
/// <param name="counters">The receiver's counters.</param>
/// <param name="timer">Knows how long a reply takes.</param>
sealed class CountingGate(ReceiverCounters counters, ResponseTimer timer)
{
    const int MostFaults = 8;
    const int MostRepeats = 3;

    ReceiverStatus? lastStatus;
    Counts? lastSample;

    IGateSource Receiver => counters.Receiver;

    /// <summary>The counts of one gate, or null if the receiver was not locked.</summary>
    public async Task<Counts?> CountAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        var timing = SliceTiming.Of(gate, await timer.ResponseTimeAsync(ct));
        var start = afterChange ? null : lastStatus;
        var previousSample = afterChange ? null : lastSample;
        Interrupt();
        var result = await new GateAttempt(counters, timing, previousSample).RunAsync(start, ct);
        var firstFault = result.Fault;
        var disagreements = 0;
        for (var faults = 1; result.Fault is { } fault; faults++)
        {
            // Scatter that is there every time is the receiver's own, and leaving it out would bias the ratio.
            if (result.Total is not null && ++disagreements == MostRepeats)
            {
                return Accept(result);
            }

            if (result.Kind == GateFault.LostLock && faults > MostRepeats)
            {
                return null;
            }

            var mostFaults = result.Kind is GateFault.Stuck or GateFault.Full ? MostRepeats : MostFaults;
            if (faults >= mostFaults)
            {
                throw Receiver.Fault(null, fault, RemedyFor(result.Kind));
            }

            if (result.Kind == GateFault.Stuck)
            {
                await Receiver.RetuneAsync(ct);
            }

            result = await new GateAttempt(counters, timing, previousSample: null).RunAsync(start: null, ct);
        }

        if (firstFault is not null)
        {
            Receiver.Notify(NoticeKind.Recovered, $"{firstFault}; the gate was repeated");
        }

        return Accept(result);
    }

    /// <summary>Prevents the next gate from continuing where the last one ended.</summary>
    public void Interrupt()
    {
        lastStatus = null;
        lastSample = null;
    }

    Counts? Accept(GateResult result)
    {
        lastStatus = result.Total is null ? null : result.End;
        lastSample = result.Total;
        return result.Total;
    }

    string RemedyFor(GateFault fault)
    {
        if (fault == GateFault.Stuck)
        {
            return "The connection works, so the fault is in the receiver. Restart the receiver. "
                + "If it updates its counts only at intervals, set AveragingTime. If the counts stop at a limit, set Commands:Restart.";
        }

        if (fault == GateFault.Full)
        {
            return "Set Commands:Restart to the command that clears the counters, or use Commands:Ber instead of the counters.";
        }

        var kind = counters.Kind;
        var onPadding = kind == CounterKind.Bits ? " If the bits grow by a fixed amount at each reading, also set PaddedCounts." : "";
        return $"Check that {kind.Key} returns {kind.ErrorsName},{kind.TotalName} as running totals, or describe the reply in "
            + $"Replies:{kind.Key}. If the counts are updated only at intervals, set AveragingTime.{onPadding}";
    }
}
