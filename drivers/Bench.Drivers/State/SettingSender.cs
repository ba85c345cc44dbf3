using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Why settings were not confirmed.</summary>
/// <param name="Cause">What was seen.</param>
/// <param name="Remedy">What to do, where the cause says more about that than the setting does.</param>
/// <param name="IsLinkFailure">Whether the link failed, so that nothing is known of what the instrument would take.</param>
sealed record SettingFailure(string Cause, string? Remedy = null, bool IsLinkFailure = false);

/// <summary>Sends one message of settings, and confirms them by read-back and the error queue.</summary>
sealed class SettingSender(ScpiLink link, InstrumentSettings settings, ReplyPattern? done, TimeProvider clock)
{
    static readonly TimeSpan UsualSetupTimeout = TimeSpan.FromSeconds(60);

    long lastWrite;

    public TimeSpan SinceLastWrite => clock.GetElapsedTime(lastWrite);

    TimeSpan SetupTimeout => settings.SetupTimeout ?? (link.Io.Timeout > UsualSetupTimeout ? link.Io.Timeout : UsualSetupTimeout);

    public static SettingFailure? FirstMismatch(Setting[] batch, IReadOnlyList<string> replies)
    {
        for (var i = 0; i < batch.Length; i++)
        {
            if (!batch[i].Matches(replies[i]))
            {
                return new(batch[i].Mismatch(replies[i]), batch[i].Advice(replies[i]));
            }
        }

        return null;
    }

    /// <summary>Sends the settings once. Null if they are confirmed.</summary>
    public async ValueTask<SettingFailure?> TryAsync(Setting[] batch, CancellationToken ct)
    {
        await link.SynchroniseAsync(ct);
        link.Io.LongTimeout = batch[0].IsSlow ? SetupTimeout : null;
        try
        {
            var syncLosses = link.Io.SyncLosses;
            return await SendAsync(batch, ct) ?? await ConfirmAsync(batch, syncLosses, ct);
        }
        finally
        {
            link.Io.LongTimeout = null;
        }
    }

    static string SlowRemedy(Setting setting) =>
        $"If the instrument needs more time for this command, raise its {(setting.IsSlow ? "SetupTimeout" : "Timeout")}.";

    async ValueTask<SettingFailure?> SendAsync(Setting[] batch, CancellationToken ct)
    {
        try
        {
            var answer = await link.Io.ExchangeAsync(ScpiText.Join(batch.Select(setting => setting.Command)), done is not null, ct);
            lastWrite = clock.GetTimestamp();
            if (done is null || done.Match(answer).Success)
            {
                return null;
            }

            link.Io.MarkOutOfSync();
            return new($"the instrument answers {PlainText.Quote(answer)}, which does not match Replies:Done");
        }
        catch (TransportException error)
        {
            var remedy = error.Fault == TransportFault.Timeout && batch[0].IsSlow ? SlowRemedy(batch[0]) : error.Remedy;
            return new(error.Message, remedy + link.Advice.OnGap, IsLinkFailure: true);
        }
    }

    async ValueTask<SettingFailure?> ConfirmAsync(Setting[] batch, int syncLosses, CancellationToken ct)
    {
        var readable = Array.FindAll(batch, setting => setting.Query is not null);
        var errorQuery = link.Errors.Query;
        List<string> queries = [.. readable.Select(setting => setting.Query!)];
        if (link.IsCompound)
        {
            queries = ["*WAI", .. queries, errorQuery ?? "*OPC?"];
        }
        else
        {
            await AwaitCompletionAsync(ct);
            queries.AddRange(errorQuery is null ? [] : [errorQuery]);
        }

        var replies = await link.QueryAllAsync(queries, ct);
        if (errorQuery is not null && link.Errors.CodeOf(replies[^1]) != 0)
        {
            await link.DrainErrorsAsync(ct);
            return new($"the instrument reports {WireText.Escape(replies[^1])}");
        }

        // A command or its error may have been lost with the connection, and only read-back can tell.
        var mismatch = FirstMismatch(readable, replies);
        if (syncLosses == link.Io.SyncLosses || (mismatch is null && readable.Length == batch.Length))
        {
            return mismatch;
        }

        return new(
            "communication was interrupted before the command was confirmed",
            SlowRemedy(batch[0]) + link.Advice.OnGap,
            IsLinkFailure: true);
    }

    async ValueTask AwaitCompletionAsync(CancellationToken ct)
    {
        if (link.Io.Dialect.AnswersOperationComplete)
        {
            await link.QueryAsync("*OPC?", ScpiNumber.ParseBoolean, ct);
        }
    }
}
