using System.Net;
using Bench.Simulation;
using Bench.Visa;

namespace Bench.Lab;

/// <summary>The simulated rack on the network, in real time, until it is disposed.</summary>
internal sealed class ServedRack(Workspace workspace, BenchSettings settings, SimulatedRack rack, RackServer server) : IAsyncDisposable
{
    readonly KeepAwake awake = new();

    public int Seed => rack.Seed;

    /// <summary>The address of each instrument, by its name.</summary>
    public IReadOnlyDictionary<string, ResourceName> Resources => server.Resources;

    /// <summary>Why the usual port is not used, if it is not.</summary>
    public string? PortNote => server.PortNote;

    public static async Task<ServedRack> StartAsync(
        Workspace workspace, BenchSettings settings, ServedProtocol protocol, IPAddress address, int? port)
    {
        var rack = new SimulatedRack(settings.Simulator, workspace.RackClock);
        return new(workspace, settings, rack, await RackServer.StartAsync(rack, protocol, address, port));
    }

    /// <summary>Writes a settings file that reaches this rack.</summary>
    public void WriteSettings(string file) => ServedSettings.Write(workspace, file, settings.Rack, server);

    public ValueTask DisposeAsync()
    {
        awake.Dispose();
        return server.DisposeAsync();
    }
}
