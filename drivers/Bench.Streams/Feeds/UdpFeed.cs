using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace Bench.Streams;

/// <summary>Packets that are sent to a UDP port of this computer, or to a multicast group, plain or in RTP.</summary>
sealed class UdpFeed(InstrumentId who, IPEndPoint address, bool isRtp) : PacketFeed(who)
{
    const int BufferBytes = 16 << 20, LongestDatagram = 65536;
    const int MostForeignDatagrams = 50;

    // Linux's SO_MEMINFO gives a socket's count of dropped datagrams as the ninth of its numbers (linux/sock_diag.h).
    const int SocketLevel = 1, MemoryInfo = 55, DropsIndex = 8;

    readonly RtpReader rtp = new();
    Socket? socket;
    Task? reading;
    int foreignInARow;

    public override int Losses => base.Losses + DroppedBySystem();

    public override bool Tunes => false;

    bool IsMulticast => address.Address.IsIPv6Multicast || address.Address.GetAddressBytes() is [>= 224 and < 240, _, _, _];

    public override string Identify()
    {
        socket ??= Listen();
        reading ??= OnOwnThread(() => Read(socket));
        return "a transport stream by UDP or RTP";
    }

    public override Task StartAsync(Signal signal, CancellationToken ct) => Task.CompletedTask;

    public override async ValueTask DisposeAsync()
    {
        var closing = socket;
        socket = null;
        closing?.Dispose();
        await (reading ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    Socket Listen()
    {
        var opened = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            // macOS refuses a size above its limit, where the others take what they can.
            opened.ReceiveBufferSize = OperatingSystem.IsMacOS() ? BufferBytes / 4 : BufferBytes;
            var isV6 = address.AddressFamily == AddressFamily.InterNetworkV6;
            var any = isV6 ? IPAddress.IPv6Any : IPAddress.Any;
            opened.Bind(IsMulticast && OperatingSystem.IsWindows() ? new(any, address.Port) : address);
            if (IsMulticast)
            {
                object group = isV6 ? new IPv6MulticastOption(address.Address) : new MulticastOption(address.Address);
                opened.SetSocketOption(isV6 ? SocketOptionLevel.IPv6 : SocketOptionLevel.IP, SocketOptionName.AddMembership, group);
            }

            return opened;
        }
        catch (SocketException error)
        {
            opened.Dispose();
            throw Fault(
                $"Bench cannot listen on this address: {error.Message}",
                error.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? "Stop the program that listens on this port, or choose another."
                    : "Give the address that the stream is sent to: one of this computer's, or a multicast group.");
        }
    }

    int DroppedBySystem()
    {
        if (!OperatingSystem.IsLinux() || socket is not { } open)
        {
            return 0;
        }

        Span<int> numbers = stackalloc int[DropsIndex + 1];
        try
        {
            open.GetRawSocketOption(SocketLevel, MemoryInfo, MemoryMarshal.AsBytes(numbers));
            return numbers[DropsIndex];
        }
        catch (SocketException)
        {
            // Kernels before 4.12 do not tell.
            return 0;
        }
    }

    void Read(Socket from)
    {
        var buffer = new byte[LongestDatagram];
        try
        {
            while (true)
            {
                Take(buffer.AsSpan(0, from.Receive(buffer)));
            }
        }
        catch (SocketException error) when (socket is not null)
        {
            Fail($"the receiver's stream cannot be read: {error.Message}", "Check the network.");
        }
    }

    void Take(ReadOnlySpan<byte> datagram)
    {
        if (!isRtp && !RtpReader.IsPlainlyRtp(datagram))
        {
            Framer.Push(datagram);
            return;
        }

        var arrival = rtp.Read(datagram, out var payload);
        foreignInARow = arrival == RtpArrival.NotRtp ? foreignInARow + 1 : 0;
        if (foreignInARow > MostForeignDatagrams)
        {
            Fail("the receiver's datagrams are not RTP", "If they are plain TS packets, write udp:// in Rack:Receiver:Resource.");
        }

        if (arrival == RtpArrival.AfterGap)
        {
            NoteLoss();
        }

        if (arrival is RtpArrival.InOrder or RtpArrival.AfterGap)
        {
            Framer.Push(payload);
        }
    }
}
