namespace Bench.Cli;

internal enum CheckResult
{
    Ok,
    Skipped,
    Warning,
    Failed,
}

/// <summary>One thing that <c>bench check</c> tried.</summary>
/// <param name="Name">What was tried.</param>
/// <param name="Result">How it went.</param>
/// <param name="Seen">What the instruments showed.</param>
/// <param name="Remedy">The likely cable or setting, if it did not go well.</param>
internal sealed record CheckStep(string Name, CheckResult Result, string Seen, string? Remedy = null)
{
    /// <summary>A step that passes unless there is a remedy to give.</summary>
    public static CheckStep Of(string name, string seen, string? remedy, CheckResult otherwise = CheckResult.Failed) =>
        new(name, remedy is null ? CheckResult.Ok : otherwise, seen, remedy);
}
