using System.Buffers.Binary;
using static System.FormattableString;

namespace Bench.Visa;

/// <summary>How a server answers a call that it has accepted.</summary>
enum RpcStatus : uint
{
    Success,
    NoSuchProgram,
    WrongVersion,
    NoSuchProcedure,
}

/// <summary>A call's header, and its arguments.</summary>
readonly record struct RpcCall(uint Id, uint Program, uint Version, uint Procedure, XdrReader Arguments);

/// <summary>The messages of ONC RPC over TCP, which carries VXI-11.</summary>
static class Rpc
{
    public const uint LastFragment = 0x8000_0000;
    public const uint Portmapper = 100_000;
    public const int PortmapperPort = 111;
    public const uint PortmapperVersion = 2;
    public const uint GetPort = 3;
    public const uint Tcp = 6;
    const uint Call = 0;
    const uint Reply = 1;
    const uint Version = 2;
    const int LongestRecord = TcpChannel.LongestMessage + 4096;

    /// <summary>Joins the fragments of the record that <paramref name="input"/> starts with, if they have all come.</summary>
    public static bool TryDecodeRecord(ReadOnlyMemory<byte> input, out ReadOnlyMemory<byte> record, out int consumed)
    {
        record = default;
        consumed = 0;
        var fragments = 0;
        for (var last = false; !last; fragments++)
        {
            if (input.Length < consumed + 4)
            {
                return false;
            }

            var mark = BinaryPrimitives.ReadUInt32BigEndian(input.Span[consumed..]);
            var end = consumed + 4L + (mark & ~LastFragment);
            if (end > LongestRecord)
            {
                throw Faults.Protocol("the bytes are not VXI-11, or a message is over 1 MiB");
            }

            consumed = (int)end;
            last = mark >= LastFragment;
        }

        if (input.Length < consumed)
        {
            return false;
        }

        record = fragments == 1 ? input[4..consumed] : Join(input.Span[..consumed], consumed - (4 * fragments));
        return true;
    }

    /// <summary>The next record, valid until the channel is read again.</summary>
    public static async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(TcpChannel channel, Deadline deadline, CancellationToken ct)
    {
        ReadOnlyMemory<byte> record;
        int consumed;
        while (!TryDecodeRecord(channel.Buffered, out record, out consumed))
        {
            await channel.FillAsync(deadline, ct);
        }

        channel.Consume(consumed);
        return record;
    }

    public static XdrWriter BeginCall(this XdrWriter writer, uint id, uint program, uint version, uint procedure) =>
        writer.Begin().Words(id, Call, Version, program, version, procedure, 0, 0, 0, 0);

    public static XdrWriter BeginReply(this XdrWriter writer, uint id, RpcStatus status = RpcStatus.Success) =>
        writer.Begin().Words(id, Reply, 0, 0, 0, (uint)status);

    public static RpcCall DecodeCall(ReadOnlyMemory<byte> record)
    {
        var reader = new XdrReader(record);
        var id = reader.Word();
        if (reader.Word() != Call || reader.Word() != Version)
        {
            throw Faults.Protocol("a message is not an RPC call");
        }

        var program = reader.Word();
        var version = reader.Word();
        var procedure = reader.Word();
        SkipAuthentication(ref reader);
        SkipAuthentication(ref reader);
        return new(id, program, version, procedure, reader);
    }

    /// <summary>The results of call <paramref name="id"/>.</summary>
    public static XdrReader DecodeReply(ReadOnlyMemory<byte> record, uint id)
    {
        var reader = new XdrReader(record);
        if (reader.Word() != id || reader.Word() != Reply)
        {
            throw Faults.Protocol("the answer is not the reply to the VXI-11 call");
        }

        if (reader.Word() != 0)
        {
            throw Faults.Protocol("the server denied the VXI-11 call");
        }

        SkipAuthentication(ref reader);
        var status = reader.Word();
        return status == 0 ? reader : throw Faults.Protocol(Invariant($"the server does not offer VXI-11 (RPC status {status})"));
    }

    static void SkipAuthentication(ref XdrReader reader)
    {
        reader.Skip(1);
        reader.Bytes();
    }

    static byte[] Join(ReadOnlySpan<byte> fragments, int total)
    {
        var record = new byte[total];
        for (var at = 0; !fragments.IsEmpty;)
        {
            var length = (int)(BinaryPrimitives.ReadUInt32BigEndian(fragments) & ~LastFragment);
            fragments.Slice(4, length).CopyTo(record.AsSpan(at));
            fragments = fragments[(4 + length)..];
            at += length;
        }

        return record;
    }
}
