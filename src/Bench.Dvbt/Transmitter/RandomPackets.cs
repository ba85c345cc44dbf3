namespace Bench.Dvbt;

/// <summary>Packets of pseudo-random bytes: the top byte of each state of a 32-bit linear congruential generator.</summary>
internal sealed class RandomPackets(uint seed) : IPacketSource
{
    uint state = seed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<byte> packet)
    {
        var next = state;
        packet[0] = IPacketSource.SyncByte;
        foreach (ref var value in packet[1..IPacketSource.PacketBytes])
        {
            next = (1664525 * next) + 1013904223;
            value = (byte)(next >> 24);
        }

        state = next;
    }
}
