using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Why settings were not confirmed.</summary>
/// <param name="Cause">What was seen.</param>
/// <param name="Remedy">What to do, where the cause says more about that than the setting does.</param>
/// <param name="IsOfLink">Whether the link failed, so that nothing is known of what the instrument would take.</param>
sealed record Refusal(string Cause, string? Remedy = null, bool IsOfLink = false);

/// <summary>Sends one message of settings, and confirms them by read-back and the error queue.</summary>
sealed class SettingSender(ScpiLink link, InstrumentSettings settings, ReplyPattern? done, TimeProvider clock)
{
    static readonly TimeSpan UsualSetupTimeout = TimeSpan.FromSeconds(60);

    long lastWrite;

    public TimeSpan SinceLastWrite => clock.GetElapsedTime(lastWrite);

    TimeSpan SetupTimeout => settings.SetupTimeout ?? (link.Wire.Timeout > UsualSetupTimeout ? link.Wire.Timeout : UsualSetupTimeout);

    public static Refusal? FirstMismatch(Setting[] batch, IReadOnlyList<string> replies)
    {
        for (var i = 0; i < batch.Length; i++)
        {
            if (!batch[i].IsShownBy(replies[i]))
            {
                return new(batch[i].Mismatch(replies[i]), batch[i].Advice(replies[i]));
            }
        }

        return null;
    }

    /// <summary>Sends the settings once. Null if they are confirmed.</summary>
    public async ValueTask<Refusal?> TryAsync(Setting[] batch, CancellationToken ct)
    {
        await link.ReadyAsync(ct);
        link.Wire.LongTimeout = batch[0].IsSlow ? SetupTimeout : null;
        try
        {
            var interruptions = link.Wire.Interruptions;
            return await SendAsync(batch, ct) ?? await ConfirmAsync(batch, interruptions, ct);
        }
        finally
        {
            link.Wire.LongTimeout = null;
        }
    }

    static string SlowRemedy(Setting setting) =>
        $"If it is slow over this command, raise its {(setting.IsSlow ? "SetupTimeout" : "Timeout")}.";

    async ValueTask<Refusal?> SendAsync(Setting[] batch, CancellationToken ct)
    {
        try
        {
            var answer = await link.Wire.ExchangeAsync(ScpiText.Join(batch.Select(setting => setting.Command)), done is not null, ct);
            lastWrite = clock.GetTimestamp();
            if (done is null || done.Match(answer).Success)
            {
                return null;
            }

            link.Wire.Distrust();
            return new($"it answers {PlainText.Quote(answer)}, which does not mean \"done\"");
        }
        catch (TransportException error)
        {
            var remedy = error.Fault == TransportFault.Timeout && batch[0].IsSlow ? SlowRemedy(batch[0]) : error.Remedy;
            return new(error.Message, remedy + link.GapHint, IsOfLink: true);
        }
    }

    async ValueTask<Refusal?> ConfirmAsync(Setting[] batch, int interruptions, CancellationToken ct)
    {
        var readable = Array.FindAll(batch, setting => setting.Query is not null);
        var errorQuery = link.ErrorQuery;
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
        if (errorQuery is not null && link.ErrorCode(replies[^1]) != 0)
        {
            await link.DrainErrorsAsync(ct);
            return new($"it reports {WireText.Escape(replies[^1])}");
        }

        // A command or its error may have been lost with the connection, and only read-back can tell.
        var mismatch = FirstMismatch(readable, replies);
        if (interruptions == link.Wire.Interruptions || (mismatch is null && readable.Length == batch.Length))
        {
            return mismatch;
        }

        return new("the link broke off before the command was confirmed", SlowRemedy(batch[0]) + link.GapHint, IsOfLink: true);
    }

    async ValueTask AwaitCompletionAsync(CancellationToken ct)
    {
        if (link.Wire.Dialect.AnswersOperationComplete)
        {
            await link.QueryAsync("*OPC?", ScpiNumber.ParseBoolean, ct);
        }
    }
}
