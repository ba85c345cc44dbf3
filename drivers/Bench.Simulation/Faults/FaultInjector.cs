namespace Bench.Simulation;

/// <summary>Decides when one instrument's faults occur, and records each one.</summary>
internal sealed class FaultInjector(string instrument, FaultSettings settings, Uptime time, Random random, List<FiredFault> fired)
{
    // A served rack can have a lasting fault for days.
    const int MostNoted = 100_000;

    readonly HashSet<FaultKind> passing = FaultList.For(instrument, settings.Passing, nameof(settings.Passing));
    readonly HashSet<FaultKind> lasting = FaultList.For(instrument, settings.Lasting, nameof(settings.Lasting));
    readonly Dictionary<FaultKind, TimeSpan> activeUntil = [];

    /// <summary>Whether the instrument has no faults at all.</summary>
    public bool IsIdle => passing.Count + lasting.Count == 0;

    public Random Random { get; } = random;

    /// <summary>Whether a fault occurs at this opportunity.</summary>
    public bool Occurs(FaultKind kind) => Occurs(kind, settings.Rate);

    /// <summary>The same for an opportunity that a run has only once or twice, where a passing fault has an even chance.</summary>
    public bool OccursAtStart(FaultKind kind) => Occurs(kind, settings.Rate == 0 ? 0 : Math.Max(0.5, settings.Rate));

    /// <summary>Whether a fault that goes on for a while has begun, at this opportunity or before.</summary>
    public bool StartsOrContinues(FaultKind kind)
    {
        if (!IsIdle && !IsActive(kind) && Occurs(kind))
        {
            Activate(kind);
            return true;
        }

        return IsActive(kind);
    }

    public bool IsActive(FaultKind kind) => activeUntil.TryGetValue(kind, out var end) && time.Now < end;

    public void Activate(FaultKind kind) => activeUntil[kind] = IsLasting(kind) ? TimeSpan.MaxValue : time.Now + DrawDuration();

    public TimeSpan DrawDuration() => settings.Duration * (0.5 + (Random.NextDouble() / 2));

    public T OneOf<T>(params ReadOnlySpan<T> choices) => choices[Random.Next(choices.Length)];

    bool IsLasting(FaultKind kind) => lasting.Contains(kind) && time.Now >= settings.LastingFrom;

    bool Occurs(FaultKind kind, double chance)
    {
        if (IsIdle || !(IsLasting(kind) || (passing.Contains(kind) && Random.NextDouble() < chance)))
        {
            return false;
        }

        if (fired.Count < MostNoted)
        {
            fired.Add(new(time.Now, instrument, kind));
        }

        return true;
    }
}
