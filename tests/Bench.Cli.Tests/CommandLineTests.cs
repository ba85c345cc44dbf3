using System.CommandLine;

namespace Bench.Cli.Tests;

public sealed class CommandLineTests : IDisposable
{
    readonly Workbench bench = new();

    public static TheoryData<string> Commands =>
        [.. Root.Subcommands.SelectMany(command => command.Subcommands.Select(sub => $"{command.Name} {sub.Name}").Prepend(command.Name))];

    static RootCommand Root => BenchApp.Commands(
        new(new(TextWriter.Null, TextWriter.Null, new(TextReader.Null), interactive: false), new()));

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task With_no_arguments_the_help_is_shown()
    {
        var outcome = await bench.RunAsync("");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("bench run end", outcome.Output);
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task A_commands_help_ends_with_examples_that_are_understood(string command)
    {
        var help = (await bench.RunAsync($"{command} --help")).Output.ReplaceLineEndings("\n");
        var examples = help.Split("\nExample")[1].Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)[1..];

        Assert.StartsWith($"bench {command}", examples[0]);
        Assert.All(examples, example => Assert.Empty(Root.Parse(example["bench ".Length..]).Errors));
        Assert.All(examples, example => Assert.InRange(example.Length, 1, 77));
    }

    [Fact]
    public async Task An_unknown_option_is_bad_input()
    {
        var outcome = await bench.RunAsync("--verson");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("'--version'", outcome.Errors);
    }
}
