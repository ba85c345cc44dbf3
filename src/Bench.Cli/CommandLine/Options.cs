using System.CommandLine;

namespace Bench.Cli;

/// <summary>The kinds of option and argument that commands have. Values are text, and go through our own culture-free parsers.</summary>
internal static class Options
{
    public static Option<string> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string> Output(string description) => new("--output", "-o") { HelpName = "FILE", Description = description };

    public static Option<bool> Json() => Switch("--json", "One JSON object on standard output, and nothing else there");

    public static Argument<string> Session() => new("SESSION") { Description = "A session's folder, or 'last' for the newest" };
}
