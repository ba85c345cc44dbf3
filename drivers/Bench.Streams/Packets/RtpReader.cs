using System.Buffers.Binary;

namespace Bench.Streams;

/// <summary>What an RTP datagram is to the stream that it belongs to.</summary>
enum RtpArrival
{
    NotRtp,
    InOrder,
    Repeated,

    /// <summary>The network lost or reordered datagrams, or the sender started again.</summary>
    AfterGap,
}

/// <summary>Takes the headers off RTP datagrams (RFC 3550, section 5.1), and follows their sequence numbers.</summary>
sealed class RtpReader
{
    const int FixedHeader = 12, Version = 2, TransportStreamType = 33;

    (ushort Sequence, uint Source)? last;

    /// <summary>Whether a datagram that was expected to be plain packets is clearly RTP instead.</summary>
    public static bool IsPlainlyRtp(ReadOnlySpan<byte> datagram) =>
        TryFindPayload(datagram, out var payload) && (datagram[1] & 0x7F) == TransportStreamType
        && payload is [TsPacket.SyncByte, ..] && payload.Length % TsPacket.Length == 0;

    public RtpArrival Read(ReadOnlySpan<byte> datagram, out ReadOnlySpan<byte> payload)
    {
        if (!TryFindPayload(datagram, out payload))
        {
            return RtpArrival.NotRtp;
        }

        var sequence = BinaryPrimitives.ReadUInt16BigEndian(datagram[2..]);
        var source = BinaryPrimitives.ReadUInt32BigEndian(datagram[8..]);
        var before = last;
        last = (sequence, source);
        if (before is null || before == ((ushort)(sequence - 1), source))
        {
            return RtpArrival.InOrder;
        }

        return before == last ? RtpArrival.Repeated : RtpArrival.AfterGap;
    }

    static bool TryFindPayload(ReadOnlySpan<byte> datagram, out ReadOnlySpan<byte> payload)
    {
        payload = default;
        if (datagram.Length < FixedHeader || datagram[0] >> 6 != Version)
        {
            return false;
        }

        var start = FixedHeader + (4 * (datagram[0] & 0x0F));
        var hasExtension = (datagram[0] & 0x10) != 0;
        if (hasExtension)
        {
            if (datagram.Length < start + 4)
            {
                return false;
            }

            start += 4 + (4 * BinaryPrimitives.ReadUInt16BigEndian(datagram[(start + 2)..]));
        }

        var hasPadding = (datagram[0] & 0x20) != 0;
        var end = datagram.Length - (hasPadding ? datagram[^1] : 0);
        if (start > end)
        {
            return false;
        }

        payload = datagram[start..end];
        return true;
    }
}
