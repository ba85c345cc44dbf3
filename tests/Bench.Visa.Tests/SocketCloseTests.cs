using System.Net.Sockets;

namespace Bench.Visa.Tests;

public sealed class SocketCloseTests
{
    [Theory]
    [InlineData(false, false, SocketError.Success)]
    [InlineData(true, false, SocketError.ConnectionReset)]
    [InlineData(true, true, SocketError.ConnectionReset)]
    public async Task The_instrument_sees_a_reset_only_where_one_is_asked_for(bool reset, bool byClear, SocketError expected)
    {
        using var listener = new TcpListener(FreePort);
        listener.Start();
        var plain = To($"TCPIP::127.0.0.1::{((System.Net.IPEndPoint)listener.LocalEndpoint).Port}::SOCKET");
        await using var transport = await (reset ? plain.ClosingWithReset() : plain).OpenedAsync();
        using var instrument = await listener.AcceptSocketAsync(Ct);

        await (byClear ? transport.ClearAsync(Patience, Ct) : transport.DisposeAsync());

        Assert.Equal(0, instrument.Receive(new byte[1], SocketFlags.None, out var error));
        Assert.Equal(expected, error);
    }
}
