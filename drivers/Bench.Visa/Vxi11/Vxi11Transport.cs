using System.Text;
using Bench.Core;
using static System.FormattableString;

namespace Bench.Visa;

/// <summary>The client of VXI-11's core channel.</summary>
sealed class Vxi11Transport(ResourceName name, int portmapperPort) : ITransport
{
    static readonly TimeSpan DestroyLinkTimeout = TimeSpan.FromMilliseconds(250);

    readonly PendingReply reply = new();
    RpcClient? rpc;
    uint link;
    int writeSize;

    public async ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct) => await ConnectAsync(new(timeout), ct);

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        var deadline = new Deadline(timeout);
        var client = await ClientAsync(deadline, ct);
        reply.Clear();
        while (!message.IsEmpty)
        {
            var piece = message[..Math.Min(writeSize, message.Length)];
            var flags = piece.Length == message.Length ? Vxi11.EndFlag : 0;
            client.Begin(Vxi11.Write).Words(link, (uint)deadline.Milliseconds, 0, flags).Bytes(piece.Span);
            var result = await client.CallAsync(deadline.WithGrace(), ct);
            Check(result.Word(), deadline);
            message = message[(int)Math.Min(result.Word(), piece.Length)..];
            if (!message.IsEmpty && deadline.HasPassed)
            {
                throw deadline.NotTaken();
            }
        }
    }

    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        var deadline = new Deadline(timeout);
        var client = await ClientAsync(deadline, ct);
        while (!reply.Any)
        {
            var size = (uint)Math.Clamp(buffer.Length, Vxi11.LeastWriteSize, TcpChannel.LongestMessage);
            client.Begin(Vxi11.Read).Words(link, size, (uint)deadline.Milliseconds, 0, 0, 0);
            var result = await client.CallAsync(deadline.WithGrace(), ct);
            var error = result.Word();
            var timedOut = error == (uint)Vxi11Error.Timeout;
            Check(timedOut ? 0 : error, deadline);

            // An instrument that never sends END delivers its reply with a timeout.
            var ends = (result.Word() & Vxi11.EndReason) != 0 && !timedOut;
            reply.Set(result.Bytes(), ends);
            if (!reply.Any && (timedOut || deadline.HasPassed))
            {
                throw deadline.NoReply();
            }
        }

        return reply.Take(buffer);
    }

    public async ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct)
    {
        var deadline = new Deadline(timeout);
        var client = await ClientAsync(deadline, ct);
        reply.Clear();
        client.Begin(Vxi11.Clear).Words(link, 0, 0, (uint)deadline.Milliseconds);
        var error = (await client.CallAsync(deadline.WithGrace(), ct)).Word();
        if (error == (uint)Vxi11Error.NotSupported)
        {
            await ConnectAsync(deadline, ct);
            return;
        }

        Check(error, deadline);
    }

    public async ValueTask DisposeAsync()
    {
        using var client = rpc;
        rpc = null;
        reply.Clear();
        if (client is { IsBusy: false })
        {
            try
            {
                client.Begin(Vxi11.DestroyLink).Words(link);
                await client.CallAsync(new(DestroyLinkTimeout), CancellationToken.None);
            }
            catch (TransportException)
            {
                // Closing the connection destroys the link too.
            }
        }
    }

    void Check(uint code, Deadline deadline)
    {
        var error = (Vxi11Error)code;
        if (error == Vxi11Error.None)
        {
            return;
        }

        var meaning = Enum.IsDefined(error) ? $" ({error.Keyword().Replace('-', ' ')})" : "";
        var cause = Invariant($"device '{name.Device}' gave VXI-11 error {code}{meaning}");
        throw error switch
        {
            Vxi11Error.Timeout => deadline.NotTaken(),
            Vxi11Error.InvalidLink or Vxi11Error.IoError => Faults.Dropped(cause),
            Vxi11Error.LockedByAnotherLink or Vxi11Error.OutOfResources => new(TransportFault.Protocol, cause, Faults.CloseOthers),
            _ => new(TransportFault.Protocol, cause, "Check the device name: it is usually inst0, or gpib0,27 behind a gateway."),
        };
    }

    // After a cancelled read, the command that makes the instrument safe must not queue behind it.
    ValueTask<RpcClient> ClientAsync(Deadline deadline, CancellationToken ct)
    {
        var client = rpc ?? throw Faults.NotOpen();
        return client.IsBusy ? ConnectAsync(deadline, ct) : new(client);
    }

    async ValueTask<RpcClient> ConnectAsync(Deadline deadline, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        await DisposeAsync();
        var port = name.Port ?? await FindPortAsync(deadline, ct);
        var client = new RpcClient(await TcpChannel.ConnectAsync(name.Host, port, deadline, ct), Vxi11.Program, Vxi11.Version);
        try
        {
            client.Begin(Vxi11.CreateLink).Words((uint)Environment.ProcessId, 0, 0).Bytes(Encoding.ASCII.GetBytes(name.Device));
            var result = await client.CallAsync(deadline, ct);
            Check(result.Word(), deadline);
            link = result.Word();
            result.Skip(1);

            // Some firmware reports a size of 0.
            writeSize = result.Word() is > 0 and var size ? (int)Math.Min(size, TcpChannel.LongestMessage) : Vxi11.LeastWriteSize;
            return rpc = client;
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }

    async ValueTask<int> FindPortAsync(Deadline deadline, CancellationToken ct)
    {
        var channel = await TcpChannel.ConnectAsync(name.Host, portmapperPort, deadline, ct);
        using var portmapper = new RpcClient(channel, Rpc.Portmapper, Rpc.PortmapperVersion);
        portmapper.Begin(Rpc.GetPort).Words(Vxi11.Program, Vxi11.Version, Rpc.Tcp, 0);
        var port = (await portmapper.CallAsync(deadline, ct)).Word();
        return port is > 0 and <= ushort.MaxValue ? (int)port : throw Faults.Protocol($"{name.Host} does not offer VXI-11");
    }
}
