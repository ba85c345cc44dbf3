using System.Net;
using System.Net.Sockets;
using static System.FormattableString;

namespace Bench.Visa;

/// <summary>A TCP connection. What it has received stays until it is consumed, so a timeout never loses a message's framing.</summary>
/// <param name="socket">A connected socket, which the channel then owns.</param>
sealed class TcpChannel(Socket socket) : IDisposable
{
    /// <summary>The most bytes that one message of any protocol may carry.</summary>
    public const int LongestMessage = 1 << 20;

    const int MomentMicroseconds = 1000;

    readonly Socket socket = Prepare(socket);
    byte[] buffer = new byte[4096];
    int start;
    int end;

    /// <summary>What has come and is not yet consumed. It is valid until the next <see cref="FillAsync"/>.</summary>
    public ReadOnlyMemory<byte> Buffered => buffer.AsMemory(start, end - start);

    public int LocalPort => ((IPEndPoint)socket.LocalEndPoint!).Port;

    public static async ValueTask<TcpChannel> ConnectAsync(string host, int port, Deadline deadline, CancellationToken ct)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        using var limit = deadline.Link(ct);
        try
        {
            await socket.ConnectAsync(host, port, limit.Token);
            return new(socket);
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException or ArgumentException)
        {
            socket.Dispose();
            ct.ThrowIfCancellationRequested();
            var (cause, remedy) = (e as SocketException)?.SocketErrorCode switch
            {
                SocketError.ConnectionRefused => (
                    Invariant($"{host} refused a connection to port {port}"),
                    "Check the address and the port, and that the instrument's remote control by LAN is switched on."),
                SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData => (
                    $"the host name {host} is not known", "Check the spelling, or give the instrument's IP address."),
                _ => (
                    Invariant($"{host} did not answer on port {port}")
                        + (limit.IsCancellationRequested ? $" in {deadline}" : $": {e.Message}"),
                    "Check the address, the instrument's power and its network cable."),
            };
            throw new TransportException(TransportFault.Disconnected, cause, remedy, e);
        }
    }

    public void Consume(int count) => start += count;

    public async ValueTask SendAsync(ReadOnlyMemory<byte> data, Deadline deadline, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        try
        {
            data = data[Done(socket.Send(data.Span, SocketFlags.None, out var error), error)..];
            while (!data.IsEmpty)
            {
                using var limit = deadline.Link(ct);
                data = data[await socket.SendAsync(data, limit.Token)..];
            }
        }
        catch (OperationCanceledException)
        {
            // Half a message has gone, and whatever followed it would be taken for the other half.
            Dispose();
            ct.ThrowIfCancellationRequested();
            throw deadline.NotTaken();
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            throw Lost(e);
        }
    }

    /// <summary>Waits for at least one more byte. The caller bounds how much it lets gather.</summary>
    public async ValueTask FillAsync(Deadline deadline, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        if (TryFill(waitsAMoment: true))
        {
            return;
        }

        try
        {
            using var limit = deadline.Link(ct);
            while (!Receive())
            {
                // An empty read takes nothing, so cancelling it cannot lose bytes.
                await socket.ReceiveAsync(Memory<byte>.Empty, limit.Token);
            }
        }
        catch (OperationCanceledException) when (!ct.IsCancellationRequested)
        {
            throw deadline.NoReply();
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            throw Lost(e);
        }
    }

    /// <summary>Takes in whatever has come. A moment's wait on the caller's own thread saves a prompt peer two thread hops.</summary>
    public bool TryFill(bool waitsAMoment = false)
    {
        try
        {
            return (!waitsAMoment || socket.Poll(MomentMicroseconds, SelectMode.SelectRead)) && Receive();
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            throw Lost(e);
        }
    }

    /// <summary>Makes the connection end with a reset, whether it is disposed or the process dies.</summary>
    public void CloseWithReset() => socket.LingerState = new(enable: true, seconds: 0);

    public void Dispose() => socket.Dispose();

    static Socket Prepare(Socket socket)
    {
        socket.NoDelay = true;
        socket.Blocking = false;
        return socket;
    }

    static TransportException Lost(Exception e) => e is SocketException ? Faults.Dropped(e.Message, e) : Faults.NotOpen();

    static int Done(int count, SocketError error) => error switch
    {
        SocketError.Success => count,
        SocketError.WouldBlock => Math.Max(count, 0),
        _ => throw new SocketException((int)error),
    };

    bool Receive()
    {
        if (start > 0)
        {
            Buffered.CopyTo(buffer);
            end -= start;
            start = 0;
        }

        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * buffer.Length);
        }

        var count = Done(socket.Receive(buffer.AsSpan(end), SocketFlags.None, out var error), error);
        if (count == 0 && error == SocketError.Success)
        {
            throw Faults.Dropped("the other end closed it");
        }

        end += count;
        return count > 0;
    }
}
