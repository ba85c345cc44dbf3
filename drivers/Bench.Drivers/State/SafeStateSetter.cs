using Bench.Core;

namespace Bench.Drivers;

/// <summary>Sends the setting that makes an instrument safe, such as RF off, with short timeouts.</summary>
sealed class SafeStateSetter(ScpiLink link, ExpectedSettings expected, SettingWriter writer, TimeProvider clock)
{
    static readonly TimeSpan LongestTimeout = TimeSpan.FromSeconds(1);
    static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(100);

    // Just under the deadline in ConnectedRack, so that the instrument's own error is the one reported.
    static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(4.6);

    /// <summary>Sends one setting at once, whatever its expected value, and restores no other. Retries until the time limit.</summary>
    public async Task SetAsync(Setting setting, CancellationToken ct)
    {
        var usualTimeout = link.Io.Timeout;
        var usualRetries = link.Retries;
        var start = clock.GetTimestamp();
        TimeSpan TimeLeft() => TimeLimit - clock.GetElapsedTime(start);
        InstrumentException? firstError = null;
        expected.MarkUnknown(setting);
        try
        {
            link.Retries = 0;
            while (!expected.Contains(setting))
            {
                link.Io.Timeout = TimeoutFor(usualTimeout, TimeLeft());
                try
                {
                    await link.Io.SendWithoutReplyAsync(setting.Command, ct);
                    await writer.WriteAsync([setting], beforeRetry: null, ct);
                    expected.Store(setting);
                }
                catch (InstrumentException error) when (TimeLeft() > RetryPause)
                {
                    firstError ??= error;
                    await Task.Delay(RetryPause, clock, ct);
                }
            }
        }
        catch (InstrumentException lastError)
        {
            // The instrument may have become reachable during the last timeout.
            await link.Io.SendWithoutReplyAsync(setting.Command, ct);
            throw firstError ?? lastError;
        }
        finally
        {
            link.Io.Timeout = usualTimeout;
            link.Retries = usualRetries;
        }
    }

    static TimeSpan TimeoutFor(TimeSpan usual, TimeSpan timeLeft)
    {
        var available = timeLeft > RetryPause ? timeLeft : RetryPause;
        return new[] { usual, LongestTimeout, available }.Min();
    }
}
