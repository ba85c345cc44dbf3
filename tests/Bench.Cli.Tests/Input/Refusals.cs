namespace Bench.Cli.Tests;

internal static class Refusals
{
    /// <summary>The command ended as bad input, gave no result, and named a cause and then a remedy.</summary>
    public static void AssertRefused(this Outcome outcome, string cause, string remedy)
    {
        Assert.True(outcome is { ExitCode: 2, Output: "" }, $"Exit code {outcome.ExitCode}: {outcome.Output}{outcome.Errors}");
        var parts = outcome.Errors.Split("fix:", 2);
        Assert.Contains(cause, parts[0]);
        Assert.Contains(remedy, parts[1]);
    }
}
