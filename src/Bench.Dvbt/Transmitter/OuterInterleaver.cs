namespace Bench.Dvbt;

/// <summary>The convolutional byte interleaver: byte n of a packet is held back by n mod 12 packets. It starts full of zeros.</summary>
internal sealed class OuterInterleaver
{
    public const int Branches = 12;

    const int Bytes = ReedSolomon.CodedBytes;

    readonly byte[] lastPackets = new byte[Branches * Bytes];
    int newest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<byte> packet)
    {
        packet = packet[..Bytes];
        newest = (newest + 1) % Branches;
        packet.CopyTo(lastPackets.AsSpan(newest * Bytes));
        for (var branch = 1; branch < Branches; branch++)
        {
            var older = lastPackets.AsSpan((newest + Branches - branch) % Branches * Bytes, Bytes);
            for (var n = branch; n < Bytes; n += Branches)
            {
                packet[n] = older[n];
            }
        }
    }
}
