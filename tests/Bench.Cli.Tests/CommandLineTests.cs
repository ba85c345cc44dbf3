namespace Bench.Cli.Tests;

public sealed class CommandLineTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task With_no_arguments_the_help_is_shown()
    {
        var outcome = await bench.RunAsync("");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("bench run end", outcome.Output);
    }

    [Fact]
    public async Task An_unknown_option_is_bad_input()
    {
        var outcome = await bench.RunAsync("--verson");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("'--version'", outcome.Errors);
    }
}
