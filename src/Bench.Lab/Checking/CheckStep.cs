namespace Bench.Lab;

/// <summary>How one step of a check went.</summary>
public enum CheckResult
{
    /// <summary>It passed.</summary>
    Ok,

    /// <summary>It could not be tried on this rack.</summary>
    Skipped,

    /// <summary>A run is possible, but see the remedy first.</summary>
    Warning,

    /// <summary>A run would fail, or give a wrong figure.</summary>
    Failed,
}

/// <summary>One thing that a check tried.</summary>
/// <param name="Name">What was tried.</param>
/// <param name="Result">How it went.</param>
/// <param name="Seen">What the instruments showed.</param>
/// <param name="Remedy">The likely cable or setting, if it did not go well.</param>
public sealed record CheckStep(string Name, CheckResult Result, string Seen, string? Remedy = null)
{
    /// <summary>The heading of its group of steps. Null for the first group, which connects to the instruments.</summary>
    public string? Section { get; init; }

    /// <summary>A step that passes unless there is a remedy to give.</summary>
    internal static CheckStep Of(string name, string seen, string? remedy, CheckResult otherwise = CheckResult.Failed) =>
        new(name, remedy is null ? CheckResult.Ok : otherwise, seen, remedy);
}
