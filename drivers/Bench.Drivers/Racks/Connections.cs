using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Everything that a rack holds open: one station for each address, its lock, and any device files.</summary>
sealed class Connections(RackServices services) : IAsyncDisposable
{
    readonly Dictionary<ResourceName, Station> stations = [];
    readonly Dictionary<string, InstrumentId> toLock = [];
    readonly List<IDisposable> held = [];

    public RackServices Services => services;

    /// <summary>The station at an instrument's address, not yet connected. The first role there gives the link its settings.</summary>
    /// <param name="who">The instrument.</param>
    /// <param name="settings">Its settings.</param>
    /// <param name="handshake">Wraps the transport in a protocol that is not plain lines of text.</param>
    public Station StationOf(InstrumentId who, InstrumentSettings settings, Func<ITransport, ITransport>? handshake = null)
    {
        var name = AddressOf(who);
        if (!stations.TryGetValue(name, out var station))
        {
            var transport = services.OpenTransport(name, settings);
            var answersWithEcho = ReplyPattern.Of(settings.Replies.Done, $"Rack:{who.Role}:Replies:Done")?.Match(settings.Commands.Set ?? "");
            var wire = new Wire(handshake?.Invoke(transport) ?? transport, settings, services.Clock)
            {
                SkipsEchoes = handshake is null && answersWithEcho?.Success != true,
            };
            stations[name] = station = new(wire, new());
            if (services.LockInstruments && name.Kind != ResourceKind.Simulated)
            {
                toLock.TryAdd(InstrumentLock.KeyOf(name), who);
            }
        }

        return station;
    }

    /// <summary>Takes every instrument's lock. It comes before any is spoken to.</summary>
    public void Lock()
    {
        foreach (var (key, who) in toLock)
        {
            Hold(InstrumentLock.Take(who, key));
        }
    }

    public T Hold<T>(T resource)
        where T : IDisposable
    {
        held.Add(resource);
        return resource;
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            foreach (var station in stations.Values)
            {
                await station.Wire.DisposeAsync();
            }
        }
        finally
        {
            stations.Clear();
            held.ForEach(resource => resource.Dispose());
        }
    }

    static ResourceName AddressOf(InstrumentId who)
    {
        try
        {
            return who.Resource.Trim() != ""
                ? ResourceName.Parse(who.Resource)
                : throw new InputException("There is no address.", "Give a VISA resource name, such as TCPIP::192.0.2.1::5025::SOCKET.");
        }
        catch (InputException error)
        {
            throw error.At($"Rack:{who.Role}:Resource");
        }
    }
}
