using System.Buffers;
using System.Net;
using System.Text;
using static System.FormattableString;

namespace Bench.Visa;

/// <summary>Offers devices by VXI-11 as <c>inst0</c>, <c>inst1</c> and so on. One port is both portmapper and core channel.</summary>
sealed class Vxi11Server : IAsyncDisposable
{
    const int MostLinks = 64;

    readonly TcpChannel client;
    readonly IReadOnlyList<Func<ITransport>> devices;
    readonly XdrWriter writer = new();
    readonly Dictionary<uint, Link> links = [];
    uint lastLink;

    Vxi11Server(TcpChannel client, IReadOnlyList<Func<ITransport>> devices)
    {
        this.client = client;
        this.devices = devices;
    }

    public static string DeviceName(int index) => Invariant($"inst{index}");

    public static TcpServer Start(IPEndPoint at, IReadOnlyList<Func<ITransport>> devices) => new(at, async (client, ct) =>
    {
        await using var server = new Vxi11Server(client, devices);
        while (true)
        {
            var call = Rpc.DecodeCall(await Rpc.ReceiveAsync(client, Deadline.Never, ct));
            await client.SendAsync((await server.AnswerAsync(call, ct)).Finish(), Deadline.Never, ct);
        }
    });

    public async ValueTask DisposeAsync()
    {
        foreach (var link in links.Values)
        {
            await link.Device.DisposeAsync();
        }
    }

    async ValueTask<XdrWriter> AnswerAsync(RpcCall call, CancellationToken ct) => (call.Program, call.Version, call.Procedure) switch
    {
        (Rpc.Portmapper, Rpc.PortmapperVersion, 0) or (Vxi11.Program, Vxi11.Version, 0) => writer.BeginReply(call.Id),
        (Rpc.Portmapper, Rpc.PortmapperVersion, Rpc.GetPort) => GetPort(call),
        (Vxi11.Program, Vxi11.Version, Vxi11.CreateLink) => await CreateLinkAsync(call, ct),
        (Vxi11.Program, Vxi11.Version, > Vxi11.CreateLink and <= Vxi11.LastProcedure) => await UseLinkAsync(call, ct),
        (Rpc.Portmapper, Rpc.PortmapperVersion, _) or (Vxi11.Program, Vxi11.Version, _) =>
            writer.BeginReply(call.Id, RpcStatus.NoSuchProcedure),
        (Rpc.Portmapper, _, _) => writer.BeginReply(call.Id, RpcStatus.WrongVersion).Words(Rpc.PortmapperVersion, Rpc.PortmapperVersion),
        (Vxi11.Program, _, _) => writer.BeginReply(call.Id, RpcStatus.WrongVersion).Words(Vxi11.Version, Vxi11.Version),
        _ => writer.BeginReply(call.Id, RpcStatus.NoSuchProgram),
    };

    XdrWriter Result(RpcCall call, Vxi11Error error = Vxi11Error.None) => writer.BeginReply(call.Id).Words((uint)error);

    // A result keeps its shape when it is an error.
    XdrWriter ErrorResult(RpcCall call, Vxi11Error error) => call.Procedure switch
    {
        Vxi11.CreateLink => Result(call, error).Words(0, 0, 0),
        Vxi11.Read => Result(call, error).Words(0, 0),
        Vxi11.Write or Vxi11.ReadStatusByte or Vxi11.DoCommand => Result(call, error).Words(0),
        _ => Result(call, error),
    };

    XdrWriter GetPort(RpcCall call)
    {
        var arguments = call.Arguments;
        var wanted = (arguments.Word(), arguments.Word(), arguments.Word());
        return writer.BeginReply(call.Id).Words(wanted == (Vxi11.Program, Vxi11.Version, Rpc.Tcp) ? (uint)client.LocalPort : 0);
    }

    async ValueTask<XdrWriter> CreateLinkAsync(RpcCall call, CancellationToken ct)
    {
        var arguments = call.Arguments;
        arguments.Skip(1); // the client's id
        var wantsLock = arguments.Word();
        arguments.Skip(1); // the lock timeout
        var name = Encoding.Latin1.GetString(arguments.Bytes().Span);
        var connect = devices.Where((_, index) => name.Equals(DeviceName(index), StringComparison.OrdinalIgnoreCase)).FirstOrDefault();
        if (connect is null)
        {
            return ErrorResult(call, Vxi11Error.DeviceNotAccessible);
        }

        if (wantsLock != 0 || links.Count >= MostLinks)
        {
            return ErrorResult(call, wantsLock != 0 ? Vxi11Error.NotSupported : Vxi11Error.OutOfResources);
        }

        links[++lastLink] = new(await ServedDevice.OpenAsync(connect, ct));

        // With a larger size, PyVISA-py 0.5 leaves END off the last piece of a long message.
        return Result(call).Words(lastLink, 0, Vxi11.LeastWriteSize);
    }

    async ValueTask<XdrWriter> UseLinkAsync(RpcCall call, CancellationToken ct)
    {
        if (call.Procedure is not (Vxi11.Write or Vxi11.Read or Vxi11.Clear or Vxi11.DestroyLink))
        {
            return ErrorResult(call, Vxi11Error.NotSupported);
        }

        var arguments = call.Arguments;
        var id = arguments.Word();
        if (!links.TryGetValue(id, out var link))
        {
            return ErrorResult(call, Vxi11Error.InvalidLink);
        }

        switch (call.Procedure)
        {
            case Vxi11.Write:
                arguments.Skip(2);
                var flags = arguments.Word();
                var data = arguments.Bytes();
                await link.Device.WriteAsync(data, (flags & Vxi11.EndFlag) != 0, ct);
                return Result(call).Words((uint)data.Length);
            case Vxi11.Read:
                return await ReadAsync(call, link, arguments, ct);
            case Vxi11.Clear:
                link.Reply.Clear();
                await link.Device.ClearAsync(ct);
                return Result(call);
            default:
                links.Remove(id);
                await link.Device.DisposeAsync();
                return Result(call);
        }
    }

    async ValueTask<XdrWriter> ReadAsync(RpcCall call, Link link, XdrReader arguments, CancellationToken ct)
    {
        var size = (int)Math.Min(arguments.Word(), TcpChannel.LongestMessage);
        var deadline = new Deadline(TimeSpan.FromMilliseconds(arguments.Word()));
        arguments.Skip(1); // the lock timeout
        var flags = arguments.Word();
        var terminator = (byte)arguments.Word();
        var stopsAtTerminator = (flags & Vxi11.TerminatorFlag) != 0;
        var gathered = new ArrayBufferWriter<byte>();
        uint reason = 0;
        try
        {
            while (reason == 0)
            {
                if (!link.Reply.Any)
                {
                    var (data, end) = await link.Device.ReadAsync(deadline.Remaining, ct);
                    link.Reply.Set(data, end);
                }

                var ready = link.Reply.Data;
                var count = stopsAtTerminator && ready.Span.IndexOf(terminator) is >= 0 and var at ? at + 1 : ready.Length;
                count = Math.Min(count, size - gathered.WrittenCount);
                var ends = link.Reply.Take(gathered.GetMemory(count)[..count]).End;
                gathered.Advance(count);
                reason = (ends ? Vxi11.EndReason : 0)
                    | (stopsAtTerminator && gathered.WrittenSpan.EndsWith(terminator) ? Vxi11.TerminatorReason : 0)
                    | (gathered.WrittenCount == size ? Vxi11.CountReason : 0);
            }
        }
        catch (TransportException e) when (e.Fault == TransportFault.Timeout)
        {
            return Result(call, Vxi11Error.Timeout).Words(0).Bytes(gathered.WrittenSpan);
        }

        return Result(call).Words(reason).Bytes(gathered.WrittenSpan);
    }

    sealed record Link(ServedDevice Device)
    {
        public PendingReply Reply { get; } = new();
    }
}
