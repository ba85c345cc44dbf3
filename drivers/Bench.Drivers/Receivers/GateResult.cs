namespace Bench.Drivers;

/// <summary>Why an attempt at a gate failed.</summary>
enum GateFault
{
    ImplausibleCounts,
    LostLock,
    Stuck,
    Full,
}

/// <summary>The result of one attempt at a gate. With no total and no fault, the receiver was unlocked.</summary>
readonly record struct GateResult(Counts? Total, ReceiverStatus End, string? Fault = null, GateFault Kind = GateFault.ImplausibleCounts)
{
    public static GateResult Unlocked(ReceiverStatus end) => new(null, end);

    public static GateResult Failed(ReceiverStatus end, string fault, GateFault kind = GateFault.ImplausibleCounts) =>
        new(null, end, fault, kind);
}
