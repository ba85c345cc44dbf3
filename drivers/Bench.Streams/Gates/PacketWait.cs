namespace Bench.Streams;

/// <summary>Keeps the signal going until a packet has come back. It learns how late a receiver is from the packets themselves.</summary>
/// <param name="transmitter">Sends the signal.</param>
/// <param name="feed">Brings the packets.</param>
/// <param name="latency">The least time to allow a packet, if the user gave one.</param>
sealed class PacketWait(Transmitter transmitter, PacketFeed feed, TimeSpan? latency)
{
    // A program that has printed nothing for this long, on the wall clock, is taken to want more samples.
    static readonly TimeSpan Idle = TimeSpan.FromMilliseconds(15);
    static readonly TimeSpan FirstStep = TimeSpan.FromMilliseconds(4), LongestStep = TimeSpan.FromMilliseconds(64);

    // A program cannot fall far behind, since it is sent no more than it reads. A network or a USB stick can.
    readonly TimeSpan leastAllowance = latency ?? TimeSpan.FromSeconds(transmitter.IsPaced ? 0.15 : 1);

    /// <summary>Whether packets that were sent since the output went on are coming back now.</summary>
    public async Task<bool> ArePacketsComingAsync(SoftwareSignal signal, CancellationToken ct)
    {
        var recent = Math.Max(signal.FirstSinceOn, signal.Tracker.Sent - Allowance(signal));
        if (transmitter.IsPaced && signal.State.IsOn)
        {
            // A program that reads far ahead of its work must not use up the time for a lock in an instant.
            await signal.Tracker.WaitForAsync(recent, Idle, ct);
        }

        ThrowIfFailed();
        return signal.Tracker.Newest >= recent;
    }

    /// <returns>Whether this packet or a later one came back. If none did, the receiver has no lock.</returns>
    public async Task<bool> ForPacketAsync(SoftwareSignal signal, long number, CancellationToken ct)
    {
        var tracker = signal.Tracker;

        // A receiver keeps some packets until more samples push them out.
        var lag = tracker.LeastLag ?? 0;
        var enough = number + (lag * 5 / 4);
        while (tracker.Sent < enough && tracker.Newest < number)
        {
            await transmitter.TransmitAsync(signal.TimeOf(enough - tracker.Sent) + TimeSpan.FromMilliseconds(1), ct);
            ThrowIfFailed();
        }

        for (var step = FirstStep; !await ArrivesAsync(tracker, number, Idle, ct); step = step < LongestStep ? 2 * step : step)
        {
            if (tracker.Sent - number > Allowance(signal))
            {
                // A program has been sent this much faster than in real time, and may need that time yet.
                return transmitter.IsPaced && await ArrivesAsync(tracker, number, signal.TimeOf(Allowance(signal)), ct);
            }

            await transmitter.TransmitAsync(transmitter.IsPaced ? step : TimeSpan.Zero, ct);
        }

        return true;
    }

    long Allowance(SoftwareSignal signal) => Math.Max(signal.PacketsIn(leastAllowance), signal.Tracker.MostLag * 3 / 2);

    /// <summary>Waits for a packet for as long as earlier ones keep coming.</summary>
    async Task<bool> ArrivesAsync(PacketTracker tracker, long number, TimeSpan timeout, CancellationToken ct)
    {
        long before;
        do
        {
            before = tracker.Newest;
            await tracker.WaitForAsync(number, timeout, ct);
            ThrowIfFailed();
        }
        while (tracker.Newest < number && tracker.Newest > before);
        return tracker.Newest >= number;
    }

    void ThrowIfFailed()
    {
        feed.ThrowIfFailed();
        transmitter.ThrowIfFailed();
    }
}
