namespace Bench.Dvbt;

/// <summary>Energy dispersal, Reed-Solomon and the outer interleaver. A faultless Viterbi decoder gives these bytes back.</summary>
internal sealed class OuterCoder(IPacketSource packets)
{
    readonly EnergyDispersal dispersal = new();
    readonly OuterInterleaver interleaver = new();

    /// <summary>Writes the next 204 bytes.</summary>
    public void Read(Span<byte> coded)
    {
        packets.Read(coded[..IPacketSource.PacketBytes]);
        dispersal.Apply(coded);
        ReedSolomon.AppendParity(coded);
        interleaver.Apply(coded);
    }

    /// <summary>Runs on until the interleaver's zeros have left it. While they last, the signal's power is off.</summary>
    public OuterCoder Primed()
    {
        Span<byte> discarded = stackalloc byte[ReedSolomon.CodedBytes];
        for (var packet = 1; packet < OuterInterleaver.Branches; packet++)
        {
            Read(discarded);
        }

        return this;
    }
}
