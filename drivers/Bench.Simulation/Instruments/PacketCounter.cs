namespace Bench.Simulation;

/// <summary>The receiver's running totals of transport stream packets. They stand still while it is unlocked.</summary>
internal sealed class PacketCounter(SimulatorSettings settings, RfChain chain, Random random)
{
    // 188 bytes, and 16 of Reed-Solomon.
    const int BitsInPacket = 204 * 8;

    readonly ReceiverCurves curves = new(settings);
    readonly BurstyCounts failures = new(settings.PacketBurstiness, random);

    public long Bad { get; private set; }

    public long Total { get; private set; }

    /// <summary>The time up to which the totals run.</summary>
    public TimeSpan CountedTo { get; private set; }

    public void Restart()
    {
        Bad = Total = 0;
        CountedTo = chain.Now;
    }

    /// <summary>Brings the totals up to the present time.</summary>
    public void Count()
    {
        foreach (var spell in chain.Reception.LockedSpells(CountedTo, chain.Now))
        {
            var packets = spell.CountAt(spell.Channel.Mode.ViterbiBitRate / BitsInPacket);
            Total += packets;
            Bad += spell.IsNonsense ? packets : Math.Min(packets, failures.Draw(curves.PacketErrorRatio(spell.Channel) * packets));
        }

        CountedTo = chain.Now;
    }
}
