using Bench.Core;
using Bench.Visa;
using static System.FormattableString;

namespace Bench.Drivers;

/// <summary>Repeats a query that fails or gets an unreadable reply, and waits for a lost connection to return.</summary>
sealed class QueryRetrier(InstrumentId who, InstrumentSettings settings, InstrumentIo io, LinkAdvice advice, RackServices services)
{
    static readonly TimeSpan FirstContactTime = TimeSpan.FromSeconds(5);

    // An instrument that restarts needs minutes. Growing pauses cover that time in few tries.
    static readonly double[] PausesS = [0, 0.25, 1, 4, 16, 30];

    public int Retries { get; set; } = settings.Retries ?? 5;

    int MostDisconnections => 2 * Retries;

    /// <param name="query">The query, or null only to connect and synchronise.</param>
    /// <param name="parse">Gives null for a reply that cannot be read.</param>
    /// <param name="remedy">What to do if no reply can be read.</param>
    /// <param name="ct">Cancels it.</param>
    public async ValueTask<T> QueryAsync<T>(string? query, Func<string, T?> parse, string remedy, CancellationToken ct)
    {
        TransportException? firstError = null;
        var disconnections = 0;
        for (var tries = 1; ; tries++)
        {
            try
            {
                var value = await QueryOnceAsync(query, parse, remedy, ct);
                if (firstError is not null)
                {
                    var cause = firstError.Message.TrimEnd('.');
                    services.Notify(NoticeKind.Recovered, $"{who}: {cause}; Bench resynchronised and tried again.");
                }

                return value;
            }
            catch (TransportException error)
            {
                firstError ??= error;
                var isDisconnected = error.Fault == TransportFault.Disconnected;
                if (isDisconnected)
                {
                    disconnections++;
                }

                var isExhausted = isDisconnected ? disconnections > MostDisconnections : tries - disconnections > Retries;
                if (isExhausted || error.Fault == TransportFault.Unavailable || (tries > 1 && IsAddressProbablyWrong(isDisconnected)))
                {
                    throw Fault(query, error, tries);
                }

                if (isDisconnected)
                {
                    await PauseAsync(disconnections, ct);
                }
            }
        }
    }

    static double PauseSecondsAfter(int disconnections) => PausesS[Math.Min(disconnections, PausesS.Length) - 1];

    async ValueTask<T> QueryOnceAsync<T>(string? query, Func<string, T?> parse, string remedy, CancellationToken ct)
    {
        await io.SynchroniseAsync(ct);
        var reply = query is null ? "" : await io.ExchangeAsync(query, answered: true, ct);
        if (parse(reply) is { } value)
        {
            return value;
        }

        io.MarkOutOfSync();
        throw new TransportException(TransportFault.Protocol, $"the reply \"{WireText.Escape(reply)}\" cannot be read", remedy);
    }

    // A wrong address must fail soon. A connection that was made and then lost is waited for, as at any other time.
    bool IsAddressProbablyWrong(bool isDisconnected)
    {
        var isInstrumentThere = io.Identity != "" || io.Dialect.MayNeedGap || (io.WasReached && isDisconnected);
        return !isInstrumentThere && io.Age > FirstContactTime;
    }

    InstrumentException Fault(string? query, TransportException error, int tries)
    {
        var sent = query;
        if (sent is null && LinkAdvice.IsMissingOrUnreadableReply(error))
        {
            sent = io.IdentityQuery;
        }

        var count = tries == 1 ? "" : Invariant($" ({tries} tries)");
        return new(who, sent, error.Message.TrimEnd('.') + count, error.Remedy + advice.For(query, error), error);
    }

    Task PauseAsync(int disconnections, CancellationToken ct)
    {
        if (disconnections == PausesS.Length - 1)
        {
            var secondsLeft = Enumerable.Range(disconnections, MostDisconnections - disconnections + 1).Sum(PauseSecondsAfter);
            services.Notify(
                NoticeKind.Warning, Invariant($"{who}: the connection is lost. Bench will try to reconnect for {secondsLeft:0} s more."));
        }

        return Task.Delay(TimeSpan.FromSeconds(PauseSecondsAfter(disconnections)), services.Clock, ct);
    }
}
