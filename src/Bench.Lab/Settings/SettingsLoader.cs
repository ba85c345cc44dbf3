using Bench.Sessions;
using Microsoft.Extensions.Configuration;

namespace Bench.Lab;

/// <summary>Lays the sources of settings over each other: built in, ./appsettings.json, variables, --config, --set, and flags.</summary>
internal static class SettingsLoader
{
    public const string DefaultFile = "appsettings.json";
    const string VariablePrefix = "BENCH_";

    /// <summary>The value that each key has if nobody sets it.</summary>
    public static IReadOnlyDictionary<string, string?> Defaults => field ??= FlatKeys.Of(Load(new(), new(), BuiltIn()));

    /// <param name="workspace">The working folder and the variables.</param>
    /// <param name="overrides">The top layers.</param>
    /// <param name="stored">A session's settings, which then replace all layers below the overrides.</param>
    public static BenchSettings Load(Workspace workspace, SettingOverrides overrides, SettingsLayer? stored = null)
    {
        List<SettingsLayer> layers = stored is null ? BaseLayers(workspace) : [stored];
        if (overrides.File is { } file)
        {
            layers.Add(FromFile(workspace, file));
        }

        layers.AddRange(overrides.Values.Select(setting => SettingsLayer.Of(setting.ToFlatValue())));
        var builder = new ConfigurationBuilder();
        foreach (var (height, layer) in layers.Index())
        {
            layers[..height].ForEach(below => below.RemoveKeysReplacedBy(layer));
            builder.Add(layer);
        }

        return Binder.Bind<BenchSettings>(new SectionNode("the settings", MembersOf(builder.Build(), layers)));
    }

    static List<SettingsLayer> BaseLayers(Workspace workspace)
    {
        List<SettingsLayer> layers = [BuiltIn()];
        if (File.Exists(workspace.PathOf(DefaultFile)))
        {
            layers.Add(FromFile(workspace, DefaultFile));
        }

        layers.AddRange(Variables(workspace).Select(SettingsLayer.Of));
        return layers;
    }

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

    static SettingsLayer FromFile(Workspace workspace, string name) =>
        SettingsLayer.OfFile(TextFile.Read(workspace.PathOf(name), workspace.Warn), name, Path.GetDirectoryName(name) ?? "");

    static IEnumerable<FlatValue> Variables(Workspace workspace)
    {
        var sections = Binder.KeysOf(typeof(BenchSettings)).Select(section => section.Name + "_").ToList();
        foreach (var (name, value) in workspace.Variables.OrderBy(variable => variable.Key, StringComparer.OrdinalIgnoreCase))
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
                workspace.Warn($"The variable {name} is not used. Two underscores separate a setting's keys: {meant}.");
            }
        }
    }
}
