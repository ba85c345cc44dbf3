using Bench.Core;

namespace Bench.Simulation;

/// <summary>What can go wrong. Each is described in docs/simulator.md.</summary>
internal enum FaultKind
{
    LateReply,
    LostReply,
    CutReply,
    Pieces,
    Terminator,
    StrayBytes,
    Echo,
    Prompt,
    Greeting,
    Drop,
    LinkDown,
    Hang,
    Reboot,
    SilentReset,
    OldErrors,
    EndlessErrors,
    NotANumber,
    UnitSuffix,
    RoundSetting,
    ClampSetting,
    IgnoreSetting,
    Watts,
    NegativeBer,
    ZeroBer,
    StaleValue,
    LockDrop,
    CounterReset,
    CounterWrap,
}

/// <summary>A fault that occurred.</summary>
internal readonly record struct FiredFault(TimeSpan Time, string Instrument, FaultKind Kind)
{
    public override string ToString() => $"{Kind.Keyword()}@{Instrument} at {Numbers.Format(Time.TotalSeconds, "0.000")} s";
}
