namespace Bench.Procedures;

/// <summary>Checks that a counter or a script reports failures with no signal, so that its silence means a clean picture.</summary>
internal sealed class LostPictureCheck(SignalPath path)
{
    // The first covers the last frames that a box has in store, and the second is twice the interval that a script is allowed.
    static readonly TimeSpan Wait = TimeSpan.FromSeconds(2), Window = TimeSpan.FromSeconds(2);

    /// <exception cref="MeasurementException">A window with no signal is clean.</exception>
    public async Task RunAsync(CancellationToken ct)
    {
        var receiver = path.Rack.Receiver;
        if (receiver.Info.IsManual || !receiver.Outputs.HasFlag(ReceiverOutputs.Failures))
        {
            return;
        }

        var window = await WatchWithNoSignalAsync(ct);
        await path.SetOutputAsync(true, ct);
        if (window.Failures == 0)
        {
            throw new MeasurementException(
                "The receiver reports no failure with RF off, so a lost picture would pass for a clean one.",
                "For a counter, give Rack:Receiver:Commands:Lock. A script must print at least once a second while there is no picture.");
        }
    }

    /// <summary>Switches RF off, and leaves it off.</summary>
    public async Task<FailureSample> WatchWithNoSignalAsync(CancellationToken ct)
    {
        await path.SetOutputAsync(false, ct);
        await path.PrepareForAsync(path.Rack.Receiver, ct);
        return await path.Rack.Receiver.WatchAsync(Wait, Window, ct);
    }
}
