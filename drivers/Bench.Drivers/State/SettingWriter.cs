using Bench.Core;

namespace Bench.Drivers;

/// <summary>Sends settings in batches, and retries those that are not confirmed.</summary>
sealed class SettingWriter(ScpiLink link, InstrumentSettings settings, ReplyPattern? done, TimeProvider clock)
{
    // Small enough for the input buffer of an old instrument.
    const int SettingsPerMessage = 8;

    readonly TimeSpan settlingTime = settings.Settle ?? TimeSpan.FromMilliseconds(50);
    readonly SettingSender sender = new(link, settings, done, clock);

    // An instrument that acknowledges settings may do so once for a message, or once for each command in it.
    public int BatchSize => link.IsCompound && done is null ? SettingsPerMessage : 1;

    /// <param name="changes">The settings, in the order in which to send them.</param>
    /// <param name="beforeRetry">Called before each retry, if given.</param>
    /// <param name="ct">Cancels it.</param>
    public async ValueTask WriteAsync(List<Setting> changes, Func<CancellationToken, ValueTask>? beforeRetry, CancellationToken ct)
    {
        // A command with no read-back, such as a preset, is sent alone and is complete before the next.
        for (var start = 0; start < changes.Count;)
        {
            var readable = changes.Skip(start).Take(BatchSize).TakeWhile(setting => setting.Query is not null).Count();
            var count = Math.Max(1, readable);
            await WriteBatchAsync([.. changes.GetRange(start, count)], beforeRetry, ct);
            start += count;
        }
    }

    /// <summary>Sends one setting, and retries only if the link fails.</summary>
    /// <returns>Why the instrument rejected it, or null if it was accepted.</returns>
    public async ValueTask<SettingFailure?> TryWriteAsync(Setting setting, CancellationToken ct)
    {
        for (var retry = 0; ; retry++)
        {
            var failure = await sender.TryAsync([setting], ct);
            if (failure is not { IsLinkFailure: true })
            {
                return failure;
            }

            if (retry == link.Retries)
            {
                throw Fault(setting, failure);
            }
        }
    }

    /// <summary>Waits for the rest of the settling time, which began with the last write.</summary>
    public Task SettleAsync(CancellationToken ct)
    {
        // A timer would drop a fraction of a millisecond.
        var leftMs = Math.Ceiling((settlingTime - sender.SinceLastWrite).TotalMilliseconds);
        return Task.Delay(TimeSpan.FromMilliseconds(Math.Max(0, leftMs)), clock, ct);
    }

    async ValueTask WriteBatchAsync(Setting[] batch, Func<CancellationToken, ValueTask>? beforeRetry, CancellationToken ct)
    {
        if (await sender.TryAsync(batch, ct) is not { } firstFailure)
        {
            return;
        }

        // Retry one at a time, so that an error names the right command. The failure of a batch counts against none of them.
        var mostTries = batch.Length == 1 ? link.Retries : link.Retries + 1;
        foreach (var setting in batch)
        {
            var failure = firstFailure;
            for (var tries = 0; failure is not null; tries++)
            {
                if (tries == mostTries)
                {
                    throw Fault(setting, failure);
                }

                if (beforeRetry is not null)
                {
                    await beforeRetry(ct);
                }

                failure = await sender.TryAsync([setting], ct);
            }
        }

        link.Notify(NoticeKind.Recovered, $"{firstFailure.Cause.TrimEnd('.')}; the setting was sent again and confirmed");
    }

    InstrumentException Fault(Setting setting, SettingFailure failure) =>
        link.Fault(setting.Command, failure.Cause, failure.Remedy ?? setting.Remedy);
}
