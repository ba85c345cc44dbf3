using Bench.Sessions;
using Microsoft.Extensions.Configuration;

namespace Bench.Cli;

/// <summary>Lays the sources of settings over each other: built in, ./appsettings.json, variables, --config, --set, and flags.</summary>
internal static class SettingsLoader
{
    public const string DefaultFile = "appsettings.json";
    const string VariablePrefix = "BENCH_";

    public static BenchSettings Load(
        Host host, string? configFile, IEnumerable<string> sets, IEnumerable<FlatValue> flags, SettingsLayer? stored = null)
    {
        List<SettingsLayer> layers =
        [
            .. stored is null ? Surroundings(host) : [stored],
            .. configFile is null ? Array.Empty<SettingsLayer>() : [FromFile(host, configFile)],
            .. sets.Select(ParseSet).Select(SettingsLayer.Of),
            .. flags.Select(SettingsLayer.Of),
        ];
        var builder = new ConfigurationBuilder();
        foreach (var (height, layer) in layers.Index())
        {
            layers[..height].ForEach(below => below.GiveWayTo(layer));
            builder.Add(layer);
        }

        return Binder.Bind<BenchSettings>(new SectionNode("the settings", MembersOf(builder.Build(), layers)));
    }

    static SettingsLayer[] Surroundings(Host host) =>
    [
        BuiltIn(),
        .. File.Exists(host.PathOf(DefaultFile)) ? [FromFile(host, DefaultFile)] : Array.Empty<SettingsLayer>(),
        .. Variables(host).Select(SettingsLayer.Of),
    ];

    static List<Member> MembersOf(IConfiguration configuration, List<SettingsLayer> layers) =>
        [.. configuration.GetChildren().Select(child => MemberOf(child, layers))];

    static Member MemberOf(IConfigurationSection child, List<SettingsLayer> layers)
    {
        var top = layers.Select(layer => layer.Written(child.Path)).Last(node => node is not null)!;
        Node node = top switch
        {
            ValueNode => new ValueNode(top.Place, child.Value),
            ListNode => new ListNode(top.Place, [.. MembersOf(child, layers).Select(item => item.Value)]),
            _ => new SectionNode(top.Place, MembersOf(child, layers)),
        };
        return new Member(FlatKeys.Unescape(child.Key), top.Place, node);
    }

    static SettingsLayer BuiltIn()
    {
        using var reader = new StreamReader(typeof(SettingsLoader).Assembly.GetManifestResourceStream(DefaultFile)!);
        return SettingsLayer.OfFile(reader.ReadToEnd(), "the built-in settings", "");
    }

    static SettingsLayer FromFile(Host host, string name) =>
        SettingsLayer.OfFile(TextFile.Read(host.PathOf(name), host.Terminal.Warning), name, Path.GetDirectoryName(name) ?? "");

    static IEnumerable<FlatValue> Variables(Host host)
    {
        var sections = Binder.KeysOf(typeof(BenchSettings)).Select(section => section.Name + "_").ToList();
        foreach (var (name, value) in host.Variables.OrderBy(variable => variable.Key, StringComparer.OrdinalIgnoreCase))
        {
            // A name such as BENCH_HOME is somebody else's.
            var isOurs = name.StartsWith(VariablePrefix, StringComparison.OrdinalIgnoreCase);
            var key = isOurs ? name[VariablePrefix.Length..].Replace("__", ":") : "";
            if (key.Contains(':'))
            {
                yield return new(key, value, $"the variable {name}");
            }
            else if (sections.Exists(section => key.StartsWith(section, StringComparison.OrdinalIgnoreCase)))
            {
                var meant = VariablePrefix + name[VariablePrefix.Length..].Replace("_", "__");
                host.Terminal.Warning($"The variable {name} is not used. Two underscores part a setting's keys: {meant}.");
            }
        }
    }

    static FlatValue ParseSet(string text) => text.Split('=', 2) is [var key, var value] && key.Trim() != ""
        ? new(key.Contains(':') ? key.Trim() : key.Trim().Replace("__", ":").Replace('.', ':'), value, "--set")
        : throw new InputException($"--set: {PlainText.Quote(text)} is not a key and a value.", "Write it as in --set Search:Gate=2s.");
}
