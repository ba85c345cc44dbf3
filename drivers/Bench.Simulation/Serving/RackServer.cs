using System.Net;
using System.Net.Sockets;
using Bench.Core;
using Bench.Visa;
using static System.FormattableString;

namespace Bench.Simulation;

/// <summary>The protocols by which a simulated rack can be served.</summary>
public enum ServedProtocol
{
    /// <summary>A raw TCP socket.</summary>
    Socket,

    /// <summary>VXI-11.</summary>
    Vxi11,

    /// <summary>HiSLIP.</summary>
    Hislip,
}

/// <summary>Puts a simulated rack on the network.</summary>
internal sealed class RackServer : IAsyncDisposable
{
    readonly List<TcpServer> servers = [];
    readonly Dictionary<string, ResourceName> resources = [];

    RackServer()
    {
    }

    /// <summary>Each instrument's resource name, by its name in the rack.</summary>
    public IReadOnlyDictionary<string, ResourceName> Resources => resources;

    /// <summary>What the user should know if the protocol's usual port was wanted and was not available.</summary>
    public string? PortNote { get; private set; }

    /// <summary>Starts to listen on a port, or by default on the protocol's usual one if that is available.</summary>
    /// <exception cref="InputException">The address, or a port that was given, is not available.</exception>
    public static async Task<RackServer> StartAsync(SimulatedRack rack, ServedProtocol protocol, IPAddress address, int? port)
    {
        try
        {
            return await StartAsync(rack, protocol, new(address, port ?? UsualPort(protocol)));
        }
        catch (InputException usual) when (port is null)
        {
            var server = await StartAsync(rack, protocol, new(address, 0));
            server.PortNote = $"{usual.Cause} A free port is used instead."
                + (protocol == ServedProtocol.Vxi11
                    ? " Bench can reach it, but most other programs look for VXI-11 only on port 111."
                    : "");
            return server;
        }
    }

    /// <summary>Starts to listen. Sockets take a port each, from the one given upwards; port 0 stands for any that is free.</summary>
    /// <exception cref="InputException">The address or a port is not available.</exception>
    public static async Task<RackServer> StartAsync(SimulatedRack rack, ServedProtocol protocol, IPEndPoint at)
    {
        var server = new RackServer();
        try
        {
            server.Listen(rack, protocol, at);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync() => new(Task.WhenAll(servers.Select(server => server.DisposeAsync().AsTask())));

    static int UsualPort(ServedProtocol protocol) =>
        protocol switch { ServedProtocol.Socket => 5025, ServedProtocol.Vxi11 => Rpc.PortmapperPort, _ => ResourceParser.HislipPort };

    // A client cannot connect to "any address", and loopback is the one that is sure to be among them.
    static string HostOf(IPAddress address) => address.AddressFamily == AddressFamily.InterNetworkV6
        ? $"[{(address.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback : address)}]"
        : $"{(address.Equals(IPAddress.Any) ? IPAddress.Loopback : address)}";

    void Listen(SimulatedRack rack, ServedProtocol protocol, IPEndPoint at)
    {
        var names = SimulatedRack.InstrumentNames;
        var devices = names.Select(Func<ITransport> (name) => () => rack.Open(name)).ToList();
        var host = HostOf(at.Address);
        if (protocol != ServedProtocol.Socket)
        {
            servers.Add(protocol == ServedProtocol.Vxi11 ? Vxi11Server.Start(at, devices) : HislipServer.Start(at, devices));
        }
        else if (at.Port + names.Count - 1 > IPEndPoint.MaxPort)
        {
            throw new InputException(
                Invariant($"The rack needs {names.Count} ports from {at.Port} upwards, and the last port is 65535."), "Give a lower port.");
        }

        foreach (var (index, name) in names.Index())
        {
            if (protocol == ServedProtocol.Socket)
            {
                servers.Add(SocketServer.Start(new(at.Address, at.Port == 0 ? 0 : at.Port + index), devices[index]));
            }

            var port = servers[^1].Port;
            resources[name] = ResourceName.Parse(protocol switch
            {
                ServedProtocol.Socket => Invariant($"TCPIP::{host}::{port}::SOCKET"),
                ServedProtocol.Hislip => Invariant($"TCPIP::{host}::{HislipServer.DeviceName(index)},{port}"),
                _ when port == Rpc.PortmapperPort => $"TCPIP::{host}::{Vxi11Server.DeviceName(index)}",
                _ => Invariant($"TCPIP::{host},{port}::{Vxi11Server.DeviceName(index)}"),
            });
        }
    }
}
