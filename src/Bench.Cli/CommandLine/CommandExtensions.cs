using System.CommandLine;
using System.CommandLine.Help;

namespace Bench.Cli;

/// <summary>What every command's definition shares.</summary>
internal static class CommandExtensions
{
    /// <summary>Ends the command's help with examples.</summary>
    public static T WithExample<T>(this T command, params string[] examples)
        where T : Command
    {
        command.Options.Add(new HelpWithExamples(examples));
        command.Options.OfType<HelpOption>().ToList().ForEach(option => command.Options.Remove(option));
        return command;
    }

    public static void AddOptions(this Command command, params Option[] options) => Array.ForEach(options, command.Options.Add);

    public static Command Runs(this Command command, Func<ParseResult, CancellationToken, Task<ExitCode>> action)
    {
        command.SetAction(async (parsed, ct) => (int)await action(parsed, ct));
        return command;
    }

    public static Command Runs(this Command command, Func<ParseResult, ExitCode> action) =>
        command.Runs((parsed, _) => Task.FromResult(action(parsed)));

    /// <summary>The option's value through a parser whose errors are said of the option, or the default if it was not given.</summary>
    public static T? Read<T>(this ParseResult parsed, Option<string> option, Func<string, T?> parse) =>
        parsed.GetValue(option) is { } text ? InputException.Within(option.Name, () => parse(text)) : default;
}
