using static System.FormattableString;

namespace Bench.Dvbt;

/// <summary>The 188-byte packets of a stream, and after its end null packets, as a modulator sends when it has nothing else.</summary>
/// <param name="stream">Starts on a sync byte.</param>
/// <param name="name">What errors call it.</param>
internal sealed class TransportStream(Stream stream, string name) : IPacketSource
{
    const int PacketBytes = IPacketSource.PacketBytes;

    long packetsRead;
    bool ended;

    /// <exception cref="InputException">The stream is empty, or a packet has no sync byte.</exception>
    public void Read(Span<byte> packet)
    {
        packet = packet[..PacketBytes];
        var count = ended ? 0 : stream.ReadAtLeast(packet, PacketBytes, throwOnEndOfStream: false);
        if (count > 0 && packet[0] != IPacketSource.SyncByte)
        {
            throw new InputException(
                Invariant($"{name}: packet {packetsRead + 1}, at byte {packetsRead * PacketBytes}, has no sync byte (0x47)."),
                "Give an MPEG transport stream of 188-byte packets. One of 192 or 204 bytes, such as .m2ts, must be converted first.");
        }

        ended = count < PacketBytes;
        if (!ended)
        {
            packetsRead++;
            return;
        }

        if (packetsRead == 0)
        {
            throw new InputException($"{name} does not contain one whole packet.", "Give an MPEG transport stream of 188-byte packets.");
        }

        packet.Fill(0xFF);
        (packet[0], packet[1], packet[3]) = (IPacketSource.SyncByte, 0x1F, 0x10);
    }
}
