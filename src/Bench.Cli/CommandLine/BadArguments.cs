using System.CommandLine;
using System.CommandLine.Parsing;

namespace Bench.Cli;

/// <summary>Turns what the parser did not understand into an error with a remedy.</summary>
internal static class BadArguments
{
    public static void Refuse(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var path = command.Parents.OfType<Command>().Append(command).Where(part => part is not RootCommand).Select(part => part.Name + " ");
        var help = $"See 'bench {string.Concat(path)}--help'.";
        var unmatched = parsed.Errors.Count > 0 ? parsed.UnmatchedTokens : [];
        if ((OptionTakenForArgument(parsed) ?? (unmatched.Count > 0 ? unmatched[0] : null)) is { } unknown)
        {
            throw new InputException($"{PlainText.Quote(unknown)} is not understood here.", AdviceOn(unknown, parsed) + help);
        }

        if (parsed.Errors.Count > 0)
        {
            throw new InputException(parsed.Errors[0].Message, help);
        }
    }

    /// <summary>The parser gives an unknown option to any argument that is still open, where it would be taken for a file's name.</summary>
    static string? OptionTakenForArgument(ParseResult parsed)
    {
        if (parsed.Action is { ClearsParseErrors: true })
        {
            return null;
        }

        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).ToList();
        return parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(token => arguments.Contains(token) && LooksLikeOption(token.Value))?.Value;
    }

    static bool LooksLikeOption(string text) => text is ['-', '-', _, ..] || (text is ['-', var letter] && char.IsAsciiLetter(letter));

    static string AdviceOn(string unknown, ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (!unknown.StartsWith('-'))
        {
            var afterOption = parsed.Tokens.Any(token => token.Type == TokenType.Option) && command.Subcommands.Count == 0;
            return afterOption
                ? "If it belongs to the value before it, put the whole value in double quotes. "
                : Guess(unknown, command.Subcommands.Select(sub => sub.Name));
        }

        var name = unknown.Split('=')[0];
        if (name is "--device" or "--notes" && command.Arguments.Any(argument => argument.Name == "SESSION"))
        {
            return $"To correct a session, use 'bench annotate SESSION {name} ...' first. ";
        }

        var owners = parsed.RootCommandResult.Command.Subcommands
            .Where(other => other != command && other.Options.Any(option => option.Name == name || option.Aliases.Contains(name)))
            .Select(other => $"'bench {other.Name}'").ToList();
        var own = command.Options.Select(option => option.Name).ToList();
        var longer = own.Where(option => option.StartsWith(name, StringComparison.Ordinal));
        if (owners.Count == 0 || longer.Any())
        {
            return Guess(name, own);
        }

        return $"It is an option of {string.Join(" and ", owners.Take(3))}. ";
    }

    static string Guess(string unknown, IEnumerable<string> known) =>
        Names.Nearest(unknown, known) is { } near ? $"Did you mean '{near}'? " : "";
}
