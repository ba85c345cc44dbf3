using System.CommandLine;
using System.Text.Json.Nodes;

namespace Bench.Cli;

/// <summary><c>bench list</c>: the sessions in a folder, or what is built in.</summary>
internal static class ListCommand
{
    const string Sessions = "sessions";

    public static Command Create(Host host)
    {
        var only = new Argument<string?>("KIND")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "sessions; or procedures, plans, profiles, modes or drivers, and by default all of these",
        };
        var folder = new Argument<string?>("DIR")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "Where to look for sessions; by default the current folder",
        };
        var json = Options.Json();
        return new Command("list", "List your sessions, or what is built in: procedures, plans, echo profiles, modes and drivers")
        {
            only, folder, json,
        }
            .WithExample("bench list sessions", "bench list", "bench list modes")
            .Runs(parsed =>
            {
                var (kind, where) = (parsed.GetValue(only), parsed.GetValue(folder));
                if (kind is not null && Spelling.Same(kind, Sessions))
                {
                    SessionsView.Write(host, where, parsed.GetValue(json));
                    return ExitCode.Done;
                }

                var kinds = kind is null ? Enum.GetValues<BuiltInKind>() : [ParseKind(kind)];
                if (where is not null)
                {
                    throw new InputException($"{PlainText.Quote(where)} is not understood here.", "Only 'list sessions' takes a folder.");
                }

                WriteBuiltIns(host.Terminal, kinds, parsed.GetValue(json));
                return ExitCode.Done;
            });
    }

    static BuiltInKind ParseKind(string text)
    {
        try
        {
            return Scalars.ParseKeyword<BuiltInKind>(text);
        }
        catch (InputException error)
        {
            var choices = Enum.GetValues<BuiltInKind>().Select(kind => kind.Keyword()).Prepend(Sessions);
            throw new InputException(error.Cause, Names.Suggest(text, choices), error);
        }
    }

    static void WriteBuiltIns(Terminal terminal, BuiltInKind[] kinds, bool json)
    {
        if (json)
        {
            terminal.Json(new JsonObject(kinds.Select(kind => KeyValuePair.Create(kind.Keyword(), (JsonNode?)ToJson(kind)))));
            return;
        }

        foreach (var kind in kinds)
        {
            var rows = Entries(kind, everyMode: kinds.Length == 1).Select(entry => new[] { entry.Name, entry.Description });
            terminal.Table([kind.ToString(), ""], rows, textColumns: 2);
            terminal.Line();
        }
    }

    static JsonArray ToJson(BuiltInKind kind) =>
        [.. Entries(kind, everyMode: true).Select(entry => new JsonObject { ["name"] = entry.Name, ["description"] = entry.Description })];

    /// <summary>Among the other kinds, the modes are too many to list.</summary>
    static IEnumerable<(string Name, string Description)> Entries(BuiltInKind kind, bool everyMode)
    {
        var example = ("8k-16qam-3/4-1/8-7mhz", "And so on, for 2k or 8k, qpsk to 64qam, 1/2 to 7/8, 1/4 to 1/32 and 6 to 8 MHz");
        return kind == BuiltInKind.Modes && !everyMode ? [BuiltIns.Of(kind).First(), example] : BuiltIns.Of(kind);
    }
}
