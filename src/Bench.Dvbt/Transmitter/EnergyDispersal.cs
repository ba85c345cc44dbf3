namespace Bench.Dvbt;

/// <summary>Scrambles packets in groups of eight, and inverts the first sync byte of each group.</summary>
internal sealed class EnergyDispersal
{
    const int PacketBytes = IPacketSource.PacketBytes;

    static readonly byte[] GroupMask = MakeGroupMask();

    int offset;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<byte> packet)
    {
        var words = MemoryMarshal.Cast<byte, uint>(packet[..PacketBytes]);
        var mask = MemoryMarshal.Cast<byte, uint>(GroupMask.AsSpan(offset, PacketBytes));
        for (var i = 0; i < words.Length; i++)
        {
            words[i] ^= mask[i];
        }

        offset = (offset + PacketBytes) % GroupMask.Length;
    }

    static byte[] MakeGroupMask()
    {
        var mask = new byte[8 * PacketBytes];
        var register = 0b000_0000_1010_1001; // Stage 1 is bit 0.
        mask[0] = 0xFF;
        for (var i = 1; i < mask.Length; i++)
        {
            for (var bit = 0; bit < 8; bit++)
            {
                register = (register << 1) | (((register >> 13) ^ (register >> 14)) & 1);
            }

            mask[i] = i % PacketBytes == 0 ? default : (byte)register;
        }

        return mask;
    }
}
