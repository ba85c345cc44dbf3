namespace Bench.Streams;

/// <summary>Takes one packet of 188 bytes.</summary>
delegate void PacketHandler(ReadOnlySpan<byte> packet);

/// <summary>The header of a transport packet (ISO/IEC 13818-1, 2.4.3).</summary>
readonly ref struct TsPacket(ReadOnlySpan<byte> bytes)
{
    public const int Length = IPacketSource.PacketBytes;
    public const byte SyncByte = IPacketSource.SyncByte;
    public const int NullPid = 0x1FFF;

    readonly ReadOnlySpan<byte> bytes = bytes;

    /// <summary>The transport error indicator: the receiver could not repair the packet.</summary>
    public bool IsFlagged => (bytes[1] & 0x80) != 0;

    public int Pid => ((bytes[1] & 0x1F) << 8) | bytes[2];

    public int Counter => bytes[3] & 0x0F;

    public bool HasPayload => (bytes[3] & 0x10) != 0;

    /// <summary>Whether the sender announces a jump of the continuity counter.</summary>
    public bool IsDiscontinuous => (bytes[3] & 0x20) != 0 && bytes[4] > 0 && (bytes[5] & 0x80) != 0;

    /// <summary>What follows the header and the adaptation field.</summary>
    public ReadOnlySpan<byte> Payload => bytes[((bytes[3] & 0x20) == 0 ? 4 : Math.Min(Length, 5 + bytes[4]))..];

    /// <summary>The packets that a mode carries in a second.</summary>
    public static double RateOf(DvbtMode mode) => mode.ViterbiBitRate / (8 * ReedSolomon.CodedBytes);
}
