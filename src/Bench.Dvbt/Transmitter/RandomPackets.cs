using MathNet.Numerics;

namespace Bench.Dvbt;

/// <summary>Packets of pseudo-random bytes: the top byte of each state of a 32-bit linear congruential generator.</summary>
internal sealed class RandomPackets(uint seed) : IPacketSource
{
    const int PacketBytes = IPacketSource.PacketBytes;
    const uint Multiplier = 1664525;
    const uint Increment = 1013904223;

    // The state n steps on is Factors[n]·state + Offsets[n], so no byte has to wait for the one before.
    static readonly uint[] Factors = Iterate(1, factor => Multiplier * factor);
    static readonly uint[] Offsets = Iterate(0, offset => (Multiplier * offset) + Increment);

    uint state = seed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<byte> packet)
    {
        var (factors, offsets, start) = (Factors, Offsets, Vector256.Create(state));
        for (var next = 0; next < PacketBytes; next += Vector128<byte>.Count)
        {
            var i = Math.Min(next, PacketBytes - Vector128<byte>.Count);
            var words = Vector256.Narrow(
                ((Vector256.Create(factors, i) * start) + Vector256.Create(offsets, i)) >> 24,
                ((Vector256.Create(factors, i + 8) * start) + Vector256.Create(offsets, i + 8)) >> 24);
            Vector128.Narrow(words.GetLower(), words.GetUpper()).CopyTo(packet[i..]);
        }

        packet[0] = IPacketSource.SyncByte;
        state = (factors[^1] * state) + offsets[^1];
    }

    static uint[] Iterate(uint first, Func<uint, uint> next) => Generate.Unfold(PacketBytes, it => (it, next(it)), first);
}
