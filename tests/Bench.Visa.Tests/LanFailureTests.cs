using System.Net;
using System.Net.Sockets;
using Bench.Core;

namespace Bench.Visa.Tests;

public sealed class LanFailureTests
{
    static readonly Func<ITransport>[] Devices = [() => new ScriptedDevice()];

    [Fact]
    public async Task A_closed_port_is_named()
    {
        // Bound and not listening, so that no one else can take the port meanwhile.
        using var held = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        held.Bind(FreePort);
        var port = ((IPEndPoint)held.LocalEndPoint!).Port;
        await using var transport = To($"TCPIP::127.0.0.1::{port}::SOCKET");

        Assert.Equal(
            $"127.0.0.1 refused a connection to port {port}",
            (await FailsAsync(TransportFault.Disconnected, transport.OpenedAsync)).Message);
    }

    [Fact]
    public async Task A_wrong_device_name_is_named()
    {
        await using TcpServer vxi11 = Vxi11Server.Start(FreePort, Devices), hislip = HislipServer.Start(FreePort, Devices);
        await using ITransport one = To($"TCPIP::127.0.0.1,{vxi11.Port}::inst1"), two = To($"TCPIP::127.0.0.1::hislip1,{hislip.Port}");

        Assert.Equal(
            "device 'inst1' gave VXI-11 error 3 (device not accessible)",
            (await FailsAsync(TransportFault.Protocol, one.OpenedAsync)).Message);
        Assert.Equal("HiSLIP error 3: No such device: hislip1", (await FailsAsync(TransportFault.Protocol, two.OpenedAsync)).Message);
    }

    [Fact]
    public async Task Another_protocol_on_the_port_is_a_protocol_fault()
    {
        await using var server = SocketServer.Start(FreePort, () =>
        {
            var device = new ScriptedDevice();
            device.Say("Welcome to the instrument\n");
            return device;
        });
        await using ITransport one = To($"TCPIP::127.0.0.1,{server.Port}::INSTR"), two = To($"TCPIP::127.0.0.1::hislip0,{server.Port}");

        Assert.Contains("not VXI-11", (await FailsAsync(TransportFault.Protocol, one.OpenedAsync)).Message);
        Assert.Contains("not HiSLIP", (await FailsAsync(TransportFault.Protocol, two.OpenedAsync)).Message);
    }

    [Fact]
    public async Task A_server_drops_a_client_of_the_wrong_protocol_and_serves_the_next()
    {
        await using var server = Vxi11Server.Start(FreePort, Devices);
        await using ITransport wrong = To($"TCPIP::127.0.0.1::{server.Port}::SOCKET"), right = To($"TCPIP::127.0.0.1,{server.Port}::INSTR");

        await FailsAsync(TransportFault.Disconnected, async () => await (await wrong.OpenedAsync()).QueryAsync("*IDN?"));

        Assert.Equal("1\n", await (await right.OpenedAsync()).QueryAsync("ECHO? 1"));
    }

    [Fact]
    public async Task A_server_drops_a_line_that_never_ends()
    {
        await using var server = SocketServer.Start(FreePort, Devices[0]);
        await using var transport = await To($"TCPIP::127.0.0.1::{server.Port}::SOCKET").OpenedAsync();

        await FailsAsync(TransportFault.Disconnected, () => transport.QueryAsync("ECHO? " + new string('x', 2 << 20)));
    }

    [Fact]
    public async Task An_instrument_that_takes_no_bytes_times_a_write_out_and_never_gets_the_rest()
    {
        await using var server = new TcpServer(FreePort, (_, ct) => Task.Delay(Timeout.Infinite, ct));
        await using var transport = await To($"TCPIP::127.0.0.1::{server.Port}::SOCKET").OpenedAsync();

        await FailsAsync(TransportFault.Timeout, async () => await transport.WriteAsync(new byte[32 << 20], TimeSpan.FromSeconds(0.1), Ct));
        await FailsAsync(TransportFault.Disconnected, () => transport.SendAsync("*RST\n"));
    }

    [Fact]
    public async Task A_port_that_is_in_use_is_an_input_error()
    {
        await using var first = SocketServer.Start(FreePort, Devices[0]);

        var failure = Assert.Throws<InputException>(() => SocketServer.Start(new(IPAddress.Loopback, first.Port), Devices[0]));

        Assert.StartsWith($"Cannot listen on 127.0.0.1:{first.Port}", failure.Message);
    }
}
