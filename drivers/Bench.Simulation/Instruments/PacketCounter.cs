namespace Bench.Simulation;

/// <summary>The receiver's running totals of transport stream packets. They stand still while it is unlocked.</summary>
internal sealed class PacketCounter(SimulatorSettings settings, RfModel rf, Random random)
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
        CountedTo = rf.Now;
    }

    /// <summary>Brings the totals up to the present time.</summary>
    public void Count()
    {
        foreach (var interval in rf.ReceiverInput.LockedIntervals(CountedTo, rf.Now))
        {
            var packets = interval.CountAt(interval.Channel.Mode.ViterbiBitRate / BitsInPacket);
            Total += packets;
            Bad += interval.IsCorrupt ? packets : Math.Min(packets, failures.Draw(curves.PacketErrorRatio(interval.Channel) * packets));
        }

        CountedTo = rf.Now;
    }
}
