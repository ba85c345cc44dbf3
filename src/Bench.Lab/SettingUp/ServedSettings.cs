using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using Bench.Drivers;
using Bench.Sessions;
using Bench.Simulation;
using Bench.Visa;

namespace Bench.Lab;

/// <summary>The settings file that reaches a served rack.</summary>
internal static class ServedSettings
{
    /// <summary>Writes the rack with its <c>SIM::</c> addresses replaced. For a real rack it writes the default one.</summary>
    public static void Write(Workspace workspace, string file, RackSettings rack, RackServer server)
    {
        RefuseOtherSettings(workspace, file, server);
        var unset = FlatKeys.Of(new RackSettings { PowerMeter = new() });
        var values = FlatKeys.Of(rack.IsSimulated ? rack : RackSettings.Simulated)
            .Where(pair => pair.Value != unset.GetValueOrDefault(pair.Key))
            .Select(pair => new FlatValue($"Rack:{pair.Key}", IsResource(pair.Key) ? Served(pair.Value!, server) : pair.Value, file));
        var json = ToJson(FlatKeys.ToNode(values, file))!
            .ToJsonString(new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        workspace.WriteFile(file, writer => writer.WriteLine(json));
    }

    static bool IsResource(string key) => key.EndsWith($":{nameof(InstrumentSettings.Resource)}", StringComparison.Ordinal);

    static string Served(string resource, RackServer server) => ResourceName.Parse(resource) is { Kind: ResourceKind.Simulated } name
        ? server.Resources[SimulatedRack.NameOf(name.Device)].ToString()
        : resource;

    static JsonNode? ToJson(Node node) => node switch
    {
        SectionNode { Members: [{ Key: "0" }, ..] } list => new JsonArray([.. list.Members.Select(item => ToJson(item.Value))]),
        SectionNode section => new JsonObject(section.Members.Select(member => KeyValuePair.Create(member.Key, ToJson(member.Value)))),
        _ => ((ValueNode)node).Text,
    };

    // Serving again writes the same file again, but a typing error must not destroy the settings of a real rack.
    static void RefuseOtherSettings(Workspace workspace, string file, RackServer server)
    {
        if (new FileInfo(workspace.PathOf(file)) is { Exists: true, Length: > 0 } && !ContainsOnlyAServedRack(workspace, file, server))
        {
            throw new InputException(
                $"{file} contains more than the settings of a served rack, and is not written over.", "Give another name.");
        }
    }

    static bool ContainsOnlyAServedRack(Workspace workspace, string file, RackServer server)
    {
        try
        {
            var values = FlatKeys.Leaves(JsonText.Parse(TextFile.Read(workspace.PathOf(file), _ => { }), file)).ToList();
            var hosts = values.Where(value => IsResource(value.Key)).Select(value => ResourceName.Parse(value.Value ?? "").Host);
            return values.TrueForAll(value => value.Key.StartsWith("Rack:", StringComparison.Ordinal))
                && hosts.Distinct().SequenceEqual([server.Resources.Values.First().Host]);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
