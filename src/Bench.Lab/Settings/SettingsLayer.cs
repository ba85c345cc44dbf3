using System.Collections;
using System.Globalization;
using Bench.Sessions;
using Microsoft.Extensions.Configuration;

namespace Bench.Lab;

/// <summary>One source of settings. Unlike the stock providers, it remembers where each key was written.</summary>
internal sealed class SettingsLayer : ConfigurationProvider, IConfigurationSource
{
    public const int MostKeys = 5000;

    readonly Dictionary<string, Node> written = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether this is a file: its keys cannot repeat, and its <c>Rack</c> replaces the one below.</summary>
    public bool IsFile { get; private init; }

    /// <summary>Reads a file's text. Its profiles are looked for, and its program runs, in <paramref name="directory"/>.</summary>
    public static SettingsLayer OfFile(string json, string source, string directory)
    {
        var layer = new SettingsLayer { IsFile = true };
        layer.AddParts(JsonText.Parse(json, source), "", typeof(BenchSettings));
        foreach (var key in layer.Data.Keys.Where(key => key.Split(':') is ["Rack", _, "Profile"]).ToList())
        {
            layer.Data[key] = layer.Data[key] is { Length: > 0 } name ? TextFile.Beside(directory, name) : layer.Data[key];
        }

        const string Folder = "Rack:Receiver:Folder";
        if ((layer.Written(Folder) ?? layer.Written("Rack:Receiver:Command")) is { } named)
        {
            var folder = Path.Combine(directory, layer.TryGet(Folder, out var given) ? given ?? "" : "");
            layer.written.TryAdd(Folder, new ValueNode(named.Place, folder));
            layer.Data[Folder] = folder == "" ? "." : folder;
        }

        return layer;
    }

    public static SettingsLayer Of(FlatValue value) => OfValues([value], value.Place);

    public static SettingsLayer OfValues(IEnumerable<FlatValue> values, string place)
    {
        var layer = new SettingsLayer();
        layer.AddParts(FlatKeys.ToNode(values, place), "", typeof(BenchSettings));
        return layer;
    }

    public IConfigurationProvider Build(IConfigurationBuilder builder) => this;

    /// <summary>What was written for a key, with the place of that key; null if this layer does not give it.</summary>
    public Node? Written(string key) => written.GetValueOrDefault(key);

    /// <summary>Removes whatever a layer above replaces whole. Sections merge; a value or a list replaces all below it.</summary>
    public void RemoveKeysReplacedBy(SettingsLayer above)
    {
        bool IsReplaced(string key) =>
            Parents(key).Any(above.Replaces) || DescribesDriverReplacedBy(above, key) || IsSimulatorsQueryReplacedBy(above, key);
        foreach (var key in written.Keys.Where(IsReplaced).ToList())
        {
            written.Remove(key);
            Data.Remove(key);
        }
    }

    bool Replaces(string key) => Written(key) is ValueNode or ListNode || (IsFile && key == "Rack" && Written(key) is not null);

    // One instrument's commands and limits must not be sent to another that takes its place.
    bool DescribesDriverReplacedBy(SettingsLayer above, string key)
    {
        if (!IsFile || key.Split(':') is not ["Rack", var role, not ("Driver" or "Resource"), ..])
        {
            return false;
        }

        var driver = $"Rack:{role}:Driver";
        return above.TryGet(driver, out var theirs) && TryGet(driver, out var ours) && !Spelling.Same(theirs ?? "", ours ?? "");
    }

    // A receiver that is given queries of its own is not the simulated one, and need not count packets or failures at all.
    bool IsSimulatorsQueryReplacedBy(SettingsLayer above, string key)
    {
        const string Commands = "Rack:Receiver:Commands:";
        bool Differs(string name) =>
            above.Data.TryGetValue(Commands + name, out var theirs) && !string.IsNullOrEmpty(theirs)
            && !(Data.TryGetValue(Commands + name, out var ours) && ours == theirs);
        bool IsSimulators(string name, string? query) => key == Commands + name && Data[key] == query;
        var simulated = Drivers.RackSettings.Simulated.Receiver.Commands;
        return IsFile && (IsSimulators("Packets", simulated.Packets) || IsSimulators("Failures", simulated.Failures))
            && (Differs("Lock") || Differs("Counts") || Differs("Ber") || Differs("Packets"));
    }

    static IEnumerable<string> Parents(string key)
    {
        for (var parent = ConfigurationPath.GetParentPath(key); parent is not null; parent = ConfigurationPath.GetParentPath(parent))
        {
            yield return parent;
        }
    }

    void AddParts(Node node, string path, Type? type)
    {
        var members = node switch
        {
            SectionNode section => section.Members,
            ListNode list => list.Items.Select((item, i) => new Member(i.ToString(CultureInfo.InvariantCulture), item.Place, item)),
            _ => [],
        };
        foreach (var member in members)
        {
            Add(member, path, type);
        }
    }

    void Add(Member member, string path, Type? type)
    {
        // "Signal:Mode" is one key in .NET's own settings files too.
        var isRecord = type?.IsAssignableTo(typeof(IEnumerable)) == false;
        if (isRecord && member.Key.Split(':', 2) is [var first, var rest])
        {
            member = new(first, member.Place, new SectionNode(member.Place, [member with { Key = rest }]));
        }

        // Layers meet by key, so each key is first given the one spelling that the settings have for it.
        var property = isRecord ? Binder.KeysOf(type!).FirstOrDefault(key => Spelling.Same(key.Name, member.Key)) : null;
        var key = FlatKeys.Join(path, property?.Name ?? FlatKeys.Escape(member.Key));
        if (Written(key) is { } earlier && (earlier, member.Value) is not (SectionNode, SectionNode))
        {
            throw new InputException(
                $"{member.Place}: {PlainText.Clean(key)} is given twice.", $"Keep this, or the one at {earlier.Place}.");
        }

        if (written.Count >= MostKeys)
        {
            throw new InputException(
                $"{member.Place}: There are more keys than the limit of {Numbers.Format(MostKeys)}.", "Check the file.");
        }

        written[key] = member.Value with { Place = member.Place };
        Data[key] = (member.Value as ValueNode)?.Text;
        AddParts(member.Value, key, isRecord ? property?.PropertyType : type?.GenericTypeArguments.LastOrDefault());
    }
}
