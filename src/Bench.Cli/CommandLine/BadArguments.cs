using System.CommandLine;
using System.CommandLine.Parsing;

namespace Bench.Cli;

/// <summary>Turns what the parser did not understand into an error with a remedy.</summary>
internal static class BadArguments
{
    static readonly Dictionary<string, string> OtherWords = new()
    {
        ["sessions"] = "list sessions",
        ["compare"] = "report",
        ["measure"] = "run",
        ["rename"] = "annotate",
        ["help"] = "--help",
    };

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
        if (unknown.StartsWith('-'))
        {
            return AdviceOnOption(unknown.Split('=')[0], command, parsed.RootCommandResult.Command);
        }

        if (command is RootCommand && OtherWords.TryGetValue(unknown, out var meant))
        {
            return $"Did you mean '{meant}'? ";
        }

        var before = parsed.Tokens.TakeWhile(token => token.Value != unknown).TakeLast(2).ToList();
        if (before is not [{ Type: TokenType.Option } option, { Type: TokenType.Argument } value])
        {
            return Guess(unknown, command.Subcommands.Select(sub => sub.Name));
        }

        // In quotes, two numbers would be read as one.
        return TypedNumber.Split(value.Value) is not null && TypedNumber.Split(unknown) is not null
            ? $"{option.Value} takes one value. "
            : $"If it belongs to the value of {option.Value}, put the whole value in double quotes. ";
    }

    static string AdviceOnOption(string name, Command command, Command root)
    {
        if (name is "--device" or "--notes" && command.Arguments.Any(argument => argument.Name == "SESSION"))
        {
            return $"To correct a session, use 'bench annotate SESSION {name} ...' first. ";
        }

        var own = command.Options.Select(option => option.Name).ToList();
        var elsewhere = (
            from other in root.Subcommands
            from option in other.Options
            where option.Name == name || option.Aliases.Contains(name)
            select (Command: other.Name, Option: option.Name)).ToList();
        if (elsewhere.Count == 0)
        {
            return Guess(name, own);
        }

        // Such as --output where this command has --out.
        var fullName = elsewhere[0].Option;
        var related = own.Find(option => option.StartsWith(fullName, StringComparison.Ordinal))
            ?? own.Find(option => fullName.StartsWith(option, StringComparison.Ordinal));
        return related is null
            ? $"It is an option of: {string.Join(", ", elsewhere.Select(owner => owner.Command))}. "
            : $"Did you mean '{related}'? ";
    }

    static string Guess(string unknown, IEnumerable<string> known) =>
        Names.Nearest(unknown, known) is { } near ? $"Did you mean '{near}'? " : "";
}
