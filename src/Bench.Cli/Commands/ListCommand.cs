using System.CommandLine;
using System.Text.Json.Nodes;

namespace Bench.Cli;

/// <summary><c>bench list</c>: what is built in.</summary>
internal static class ListCommand
{
    public static Command Create(Host host)
    {
        var only = new Argument<string?>("KIND")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "procedures, plans, profiles, modes or drivers; by default all",
        };
        var json = Options.Json();
        return new Command("list", "List the built-in procedures, plans, echo profiles, modes and drivers") { only, json }
            .WithExample("bench list", "bench list modes")
            .Runs(parsed =>
            {
                var kinds = parsed.GetValue(only) is { } text
                    ? [Scalars.ParseKeyword<BuiltInKind>(text)]
                    : Enum.GetValues<BuiltInKind>();
                if (parsed.GetValue(json))
                {
                    host.Terminal.Json(new JsonObject(kinds.Select(kind => KeyValuePair.Create(kind.Keyword(), (JsonNode?)ToJson(kind)))));
                    return ExitCode.Done;
                }

                foreach (var kind in kinds)
                {
                    var rows = Entries(kind, everyMode: kinds.Length == 1).Select(entry => new[] { entry.Name, entry.Description });
                    host.Terminal.Table([kind.ToString(), ""], rows, textColumns: 2);
                    host.Terminal.Line();
                }

                return ExitCode.Done;
            });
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
