namespace Bench.Procedures;

/// <summary>With the least noise, finds how long the picture takes to return after a change. Later windows begin after that time.</summary>
internal sealed class PictureCheck(RackControl control)
{
    const double CleanPartOfWindow = 0.1;
    const double LongestWaitS = 30;
    const double Margin = 1.25;

    /// <returns>Whether the picture returns.</returns>
    public async Task<bool> RunAsync(CancellationToken ct)
    {
        await control.Path.SetLeastNoiseAsync(ct);
        var watched = CleanPartOfWindow * control.SetUp.Rate.Window;
        double? startS = control.Path.Manual is null ? control.Recorder.Now : null;
        var lastFailureS = 0.0;
        while (await control.Receiver.ReadUnrecordedAsync(watched, null, ct) is { Failures: not 0 } failed)
        {
            // An operator's settings come before the first window, and are no part of the picture's time.
            startS ??= control.Recorder.Now - failed.GateS - ReceiverReader.UsualPictureTime.TotalSeconds;
            lastFailureS = control.Recorder.Now - startS.Value;
            if (lastFailureS > LongestWaitS)
            {
                return false;
            }
        }

        control.Receiver.AllowForPicture(TimeSpan.FromSeconds(Math.Ceiling(Margin * lastFailureS)));
        return true;
    }
}
