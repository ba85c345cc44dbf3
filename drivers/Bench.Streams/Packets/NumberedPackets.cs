using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Bench.Streams;

/// <summary>
/// The software modulator's transport stream: a PAT, a PMT, and one PID of private data. Each data packet contains its position in the
/// stream, and bytes that follow from that number, so it can be checked on its own whenever it comes back.
/// </summary>
/// <param name="key">Chooses the bytes, so that the packets of another stream are not taken for these.</param>
sealed class NumberedPackets(ulong key) : IPacketSource
{
    public const int DataPid = 0x101;

    // At the lowest rate the tables come every 0.1 s, well within the 0.5 s of ETSI TR 101 290.
    const int Period = 256, Tables = 2;
    const int PmtPid = 0x100;
    const int NumberOffset = 12, FillOffset = NumberOffset + sizeof(long);

    // Programme 1 has no clock (PCR PID 0x1FFF), and one stream of type 6: private data in PES packets.
    static readonly byte[] Pat = Table(0, [0x00, 0xB0, 13, 0, 1, 0xC1, 0, 0, 0, 1, 0xE0 | (PmtPid >> 8), PmtPid & 0xFF]);
    static readonly byte[] Pmt = Table(
        PmtPid, [0x02, 0xB0, 18, 0, 1, 0xC1, 0, 0, 0xFF, 0xFF, 0xF0, 0, 0x06, 0xE0 | (DataPid >> 8), DataPid & 0xFF, 0xF0, 0]);

    long next;

    // Each data packet is one whole PES packet of private_stream_2, which needs no more header than this.
    static ReadOnlySpan<byte> DataHeader => [TsPacket.SyncByte, 0x40 | (DataPid >> 8), DataPid & 0xFF, 0x10, 0, 0, 1, 0xBF, 0, 178, 0, 0];

    /// <summary>How many of the packets before this one are data. Only those are counted: a receiver may rewrite the tables.</summary>
    public static long DataBefore(long number) => (number / Period * (Period - Tables)) + Math.Max(0, (number % Period) - Tables);

    public void Read(Span<byte> packet) => Write(next++, packet);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(long number, Span<byte> packet)
    {
        if (number % Period < Tables)
        {
            (number % Period == 0 ? Pat : Pmt).CopyTo(packet);
            packet[3] |= (byte)(number / Period % 16);
            return;
        }

        DataHeader.CopyTo(packet);
        packet[3] |= (byte)(DataBefore(number) % 16);
        BinaryPrimitives.WriteInt64BigEndian(packet[NumberOffset..], number);
        var seed = Seeds.Derive(key, number);
        for (var offset = FillOffset; offset < TsPacket.Length; offset += sizeof(ulong))
        {
            BinaryPrimitives.WriteUInt64LittleEndian(packet[offset..], Seeds.Derive(seed, offset));
        }
    }

    /// <summary>Which data packet this is, and whether every byte is correct; null if it is too damaged to tell, or not ours.</summary>
    public (long Number, bool IsCorrect)? Identify(ReadOnlySpan<byte> packet)
    {
        var number = BinaryPrimitives.ReadInt64BigEndian(packet[NumberOffset..]);
        if (number < 0 || number % Period < Tables)
        {
            return null;
        }

        Span<byte> sent = stackalloc byte[TsPacket.Length];
        Write(number, sent);
        if (packet.SequenceEqual(sent))
        {
            return (number, true);
        }

        var same = 0;
        for (var i = FillOffset; i < sent.Length; i++)
        {
            same += packet[i] == sent[i] ? 1 : 0;
        }

        // By chance one byte in 256 agrees.
        return same > sent.Length / 4 ? (number, false) : null;
    }

    static byte[] Table(int pid, ReadOnlySpan<byte> section)
    {
        var packet = new byte[TsPacket.Length];
        Array.Fill(packet, (byte)0xFF);
        ReadOnlySpan<byte> start = [TsPacket.SyncByte, (byte)(0x40 | (pid >> 8)), (byte)pid, 0x10, 0, .. section];
        start.CopyTo(packet);
        BinaryPrimitives.WriteUInt32BigEndian(packet.AsSpan(start.Length), Crc(section));
        return packet;
    }

    // ISO/IEC 13818-1, annex A.
    static uint Crc(ReadOnlySpan<byte> section)
    {
        var crc = uint.MaxValue;
        foreach (var value in section)
        {
            crc ^= (uint)value << 24;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ (crc >> 31 == 0 ? 0 : 0x04C11DB7u);
            }
        }

        return crc;
    }
}
