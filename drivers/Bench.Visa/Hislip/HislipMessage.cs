using System.Buffers.Binary;

namespace Bench.Visa;

/// <summary>The message types of HiSLIP 1.0 (IVI-6.1).</summary>
enum HislipType : byte
{
    Initialize = 0,
    InitializeResponse = 1,
    FatalError = 2,
    Error = 3,
    AsyncLock = 4,
    AsyncLockResponse = 5,
    Data = 6,
    DataEnd = 7,
    DeviceClearComplete = 8,
    DeviceClearAcknowledge = 9,
    AsyncRemoteLocalControl = 10,
    AsyncRemoteLocalResponse = 11,
    Trigger = 12,
    AsyncMaximumMessageSize = 15,
    AsyncMaximumMessageSizeResponse = 16,
    AsyncInitialize = 17,
    AsyncInitializeResponse = 18,
    AsyncDeviceClear = 19,
    AsyncStatusQuery = 21,
    AsyncStatusResponse = 22,
    AsyncDeviceClearAcknowledge = 23,
    AsyncLockInfo = 24,
    AsyncLockInfoResponse = 25,
}

/// <summary>One message of HiSLIP: a header of 16 bytes, and a payload.</summary>
readonly record struct HislipMessage(HislipType Type, byte Control = 0, uint Parameter = 0, ReadOnlyMemory<byte> Payload = default)
{
    public const uint FirstId = 0xFFFF_FF00;

    /// <summary>Protocol version 1.0, where the opening messages carry it.</summary>
    public const uint Version = 0x0100 << 16;

    /// <summary>Two letters in place of a maker's registered ones.</summary>
    public const uint Maker = ('x' << 8) | 'x';

    const int HeaderLength = 16;

    /// <summary>The most payload that the sender of this size message can take. Peers disagree on whether the header counts.</summary>
    public int PayloadLimit
    {
        get
        {
            var size = Payload.Length == 8 ? BinaryPrimitives.ReadUInt64BigEndian(Payload.Span) : 0;
            if (size <= HeaderLength)
            {
                throw Faults.Protocol("the HiSLIP message size is not usable");
            }

            return (int)Math.Min(size, TcpChannel.LongestMessage) - HeaderLength;
        }
    }

    /// <summary>Tells the other end how long a message it may send.</summary>
    public static HislipMessage Size(HislipType type)
    {
        var size = new byte[8];
        BinaryPrimitives.WriteUInt64BigEndian(size, TcpChannel.LongestMessage);
        return new(type, Payload: size);
    }

    /// <summary>Reads the message that <paramref name="input"/> starts with, if all of it has come.</summary>
    public static bool TryDecode(ReadOnlyMemory<byte> input, out HislipMessage message)
    {
        message = default;
        var header = input.Span;
        if (!"HS"u8.StartsWith(header[..Math.Min(2, header.Length)]))
        {
            throw Faults.Protocol("the bytes are not HiSLIP");
        }

        if (header.Length < HeaderLength)
        {
            return false;
        }

        var length = BinaryPrimitives.ReadUInt64BigEndian(header[8..]);
        if (length > TcpChannel.LongestMessage)
        {
            throw Faults.Protocol("a HiSLIP message is over 1 MiB");
        }

        if (input.Length < HeaderLength + (int)length)
        {
            return false;
        }

        var parameter = BinaryPrimitives.ReadUInt32BigEndian(header[4..]);
        message = new((HislipType)header[2], header[3], parameter, input.Slice(HeaderLength, (int)length));
        return true;
    }

    /// <summary>Takes a message that the channel already holds. Its payload is valid until the channel is filled again.</summary>
    public static bool TryTake(TcpChannel channel, out HislipMessage message)
    {
        var whole = TryDecode(channel.Buffered, out message);
        channel.Consume(whole ? HeaderLength + message.Payload.Length : 0);
        return whole;
    }

    public static async ValueTask<HislipMessage> ReceiveAsync(TcpChannel channel, Deadline deadline, CancellationToken ct)
    {
        HislipMessage message;
        while (!TryTake(channel, out message))
        {
            await channel.FillAsync(deadline, ct);
        }

        return message;
    }

    public byte[] Encode()
    {
        var bytes = new byte[HeaderLength + Payload.Length];
        "HS"u8.CopyTo(bytes);
        bytes[2] = (byte)Type;
        bytes[3] = Control;
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(4), Parameter);
        BinaryPrimitives.WriteUInt64BigEndian(bytes.AsSpan(8), (ulong)Payload.Length);
        Payload.Span.CopyTo(bytes.AsSpan(HeaderLength));
        return bytes;
    }
}
