namespace Bench.Dvbt;

/// <summary>An endless MPEG transport stream.</summary>
internal interface IPacketSource
{
    const int PacketBytes = 188;
    const byte SyncByte = 0x47;

    /// <summary>Writes the next packet, starting with its sync byte.</summary>
    void Read(Span<byte> packet);
}
