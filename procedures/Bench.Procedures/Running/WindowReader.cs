namespace Bench.Procedures;

/// <summary>Watches a receiver until its first failure. For one that gives only packets, a bad packet is a failure.</summary>
internal static class WindowReader
{
    const int GatesInWindow = 40;

    public static async Task<FailureSample> WatchAsync(IRack rack, TimeSpan wait, TimeSpan window, CancellationToken ct)
    {
        var receiver = rack.Receiver;
        if (receiver.Outputs.HasFlag(ReceiverOutputs.Failures))
        {
            return await receiver.WatchAsync(wait, window, ct);
        }

        await Task.Delay(wait, rack.Clock, ct);
        var gates = Math.Max(1, (int)Math.Min(GatesInWindow, window / receiver.ShortestGate));
        var gate = new[] { window / gates, receiver.ShortestGate }.Max();
        for (var clean = 0; clean < gates; clean++)
        {
            var packets = await receiver.CountPacketsAsync(gate, afterChange: clean == 0, ct);
            if (packets.Packets == 0 && clean == 0)
            {
                return FailureSample.NoPicture;
            }

            if (packets.Packets == 0 || packets.BadPackets > 0)
            {
                return FailureSample.FailedAfter(gate * (clean + 0.5));
            }
        }

        return FailureSample.Clean(gate * gates);
    }
}
