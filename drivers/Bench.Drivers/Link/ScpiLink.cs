using Bench.Core;
using Bench.Visa;
using static System.FormattableString;

namespace Bench.Drivers;

/// <summary>One role's use of a wire. It tries again when an exchange fails or a reply makes no sense, and then says who failed.</summary>
sealed class ScpiLink(InstrumentId who, InstrumentSettings settings, Wire wire, RackServices services)
{
    const int LongestErrorQueue = 100;
    static readonly TimeSpan FirstContactTime = TimeSpan.FromSeconds(5);
    static readonly double[] PausesS = [0, 0.25, 1, 4, 16, 30];

    readonly string errorQuery = settings.Commands.Errors ?? (settings.IsScpi ? "SYST:ERR?" : "");
    readonly ReplyPattern? noError = ReplyPattern.Of(settings.Replies.NoError, $"Rack:{who.Role}:Replies:NoError");

    public Wire Wire => wire;

    /// <summary>Whether a message may hold several commands.</summary>
    public bool IsCompound => settings.IsScpi && wire.Dialect.IsCompound;

    /// <summary>Names the setting for a pause between messages, if the failures so far point to it.</summary>
    public string GapHint => wire.Dialect.MayNeedGap ? $" If it needs a pause between messages, set or raise Rack:{who.Role}:Gap." : "";

    public int Retries { get; set; } = settings.Retries ?? 5;

    /// <summary>The query that takes an entry from the error queue, or null if there is no queue to be trusted.</summary>
    public string? ErrorQuery => errorQuery == "" || wire.Dialect.LacksErrorQueue ? null : errorQuery;

    /// <summary>The number of an entry of the error queue: 0 for none, and -1 if it has no number; null if the text is no entry.</summary>
    public int? ErrorCode(string entry)
    {
        if (entry == wire.Dialect.AllClear || noError?.Match(entry).Success == true)
        {
            return 0;
        }

        var hasOwnForm = wire.Dialect.AllClear is not null || noError is not null;
        return ScpiText.ErrorCode(entry) ?? (hasOwnForm ? -1 : null);
    }

    /// <summary>Connects and gets in step, if either is needed.</summary>
    public async ValueTask ReadyAsync(CancellationToken ct) => await RetryAsync(null, _ => "", Remedies.Unreadable, ct);

    /// <summary>Asks until <paramref name="parse"/> accepts the reply, by giving something other than null.</summary>
    public ValueTask<T> QueryAsync<T>(string query, Func<string, T?> parse, CancellationToken ct) =>
        QueryAsync(query, parse, Remedies.Unreadable, ct);

    /// <summary>The same, with the remedy for a reply that is never accepted.</summary>
    public ValueTask<T> QueryAsync<T>(string query, Func<string, T?> parse, string remedy, CancellationToken ct) =>
        RetryAsync(query, parse, remedy, ct)!;

    /// <summary>Asks several things: under SCPI in one message, so that every reply but the last is known to be whole.</summary>
    public async ValueTask<IReadOnlyList<string>> QueryAllAsync(IReadOnlyList<string> queries, CancellationToken ct)
    {
        if (IsCompound)
        {
            var count = queries.Count(query => query != "*WAI");
            try
            {
                return await QueryAsync(ScpiText.Join(queries), reply => Fields(reply, count, queries[^1] == errorQuery), ct);
            }
            catch (InstrumentException error) when (Retries > 0 && count > 1 && IsSilentOrUnreadable(error.InnerException))
            {
                throw await FindUnknownAsync(queries, ct) ?? error;
            }
        }

        List<string> replies = [];
        foreach (var query in queries)
        {
            replies.Add(await QueryAsync(query, reply => query != errorQuery || ErrorCode(reply) is not null ? reply : null, ct));
        }

        return replies;
    }

    /// <summary>Asks for a value that may be cut short and still make sense, as <c>2.0</c> for <c>2.0E-04</c> does.</summary>
    public async ValueTask<string> QueryWholeAsync(string query, CancellationToken ct) =>
        (await QueryAllAsync(IsCompound ? [query, "*OPC?"] : [query], ct))[0];

    /// <summary>The same, for a query that is no use to repeat alone, such as the fetch after a trigger. Null if it fails.</summary>
    public async ValueTask<string?> TryQueryWholeAsync(string query, CancellationToken ct)
    {
        var reply = await TryQueryAsync(IsCompound ? ScpiText.Join([query, "*OPC?"]) : query, ct);
        var whole = reply is not null && IsCompound ? Fields(reply, 2, endsWithError: false)?[0] : reply;
        if (whole is null)
        {
            wire.Distrust();
        }

        return whole;
    }

    /// <summary>Asks once. Null if no reply comes.</summary>
    public async ValueTask<string?> TryQueryAsync(string query, CancellationToken ct)
    {
        await ReadyAsync(ct);
        try
        {
            return await wire.ExchangeAsync(query, answered: true, ct);
        }
        catch (TransportException)
        {
            return null;
        }
    }

    /// <summary>Empties the error queue, and gives what was in it.</summary>
    public async ValueTask<List<string>> DrainErrorsAsync(CancellationToken ct)
    {
        List<string> entries = [];
        while (ErrorQuery is { } query && (await QueryAllAsync([query], ct))[0] is var entry && ErrorCode(entry) != 0)
        {
            entries.Add(entry);
            if (entries.Count == LongestErrorQueue)
            {
                wire.Dialect.LacksErrorQueue = true;
                Notify(
                    NoticeKind.Warning,
                    $"its error queue never empties ({WireText.Escape(entry)}), so only read-back confirms its settings");
            }
        }

        return entries;
    }

    public InstrumentException Fault(string? command, string cause, string remedy, Exception? inner = null) =>
        new(who, command, cause, remedy, inner);

    public void Notify(NoticeKind kind, string text) => services.Notify(kind, $"{who}: {text}.");

    List<string>? Fields(string reply, int count, bool endsWithError) =>
        ScpiText.Split(reply) is var fields && fields.Count == count && fields[^1] != ""
        && !reply.AsSpan().ContainsAnyExceptInRange(' ', '~') && (!endsWithError || ErrorCode(fields[^1]) is not null)
            ? fields
            : null;

    static bool IsSilentOrUnreadable(Exception? error) =>
        error is TransportException { Fault: TransportFault.Timeout or TransportFault.Protocol };

    // One unknown header spoils a whole message. It is the likeliest fault of a profile that has never met its instrument.
    async ValueTask<InstrumentException?> FindUnknownAsync(IReadOnlyList<string> queries, CancellationToken ct)
    {
        var unanswered = "";
        try
        {
            foreach (var query in queries.Where(ScpiText.IsQuery))
            {
                await wire.ReadyAsync(ct);
                unanswered = query;
                await wire.ExchangeAsync(query, answered: true, ct);
                unanswered = "";
            }

            return null;
        }
        catch (TransportException) when (unanswered != "")
        {
            var entry = (await DrainErrorsAsync(ct)).Select(text => $", and reports {WireText.Escape(text)}").LastOrDefault();
            return Fault(
                unanswered,
                $"it does not answer this query{entry}",
                $"Compare it with the manual, and correct it under Rack:{who.Role}:Commands. "
                + "If the command is right but has no query, name its header in SkipReadBack.");
        }
        catch (TransportException)
        {
            return null;
        }
    }

    async ValueTask<T> RetryAsync<T>(string? query, Func<string, T?> parse, string remedy, CancellationToken ct)
    {
        TransportException? first = null;
        for (var (drops, others) = (0, 0); ;)
        {
            try
            {
                await wire.ReadyAsync(ct);
                var reply = query is null ? "" : await wire.ExchangeAsync(query, answered: true, ct);
                if (parse(reply) is not { } value)
                {
                    wire.Distrust();
                    throw new TransportException(TransportFault.Protocol, $"the reply \"{WireText.Escape(reply)}\" cannot be read", remedy);
                }

                if (first is not null)
                {
                    Notify(NoticeKind.Recovered, $"{first.Message.TrimEnd('.')}; got back in step and asked again");
                }

                return value;
            }
            catch (TransportException error)
            {
                first ??= error;

                // A wrong address fails soon. A connection that was made and then lost is waited for, as at any other time.
                var isDrop = error.Fault == TransportFault.Disconnected;
                var isSomethingThere = wire.Identity != "" || wire.Dialect.MayNeedGap || (wire.WasReached && isDrop);
                var seemsWrong = !isSomethingThere && drops + others > 0 && wire.Age > FirstContactTime;
                if ((isDrop ? ++drops > 2 * Retries : ++others > Retries) || seemsWrong || error.Fault == TransportFault.Unavailable)
                {
                    var sent = query ?? (IsSilentOrUnreadable(error) ? wire.IdentityQuery : null);
                    var tries = drops + others == 1 ? "" : Invariant($" ({drops + others} tries)");
                    throw Fault(sent, error.Message.TrimEnd('.') + tries, error.Remedy + Hint(query, error), error);
                }

                if (isDrop)
                {
                    await PauseAsync(drops, ct);
                }
            }
        }
    }

    string Hint(string? query, TransportException error)
    {
        var place = $"Rack:{who.Role}";
        if (!IsSilentOrUnreadable(error))
        {
            return GapHint;
        }

        if (query == errorQuery)
        {
            var form = error.Fault == TransportFault.Protocol ? $" If this reply means no error, match it in {place}:Replies:NoError." : "";
            return $"{form} If it has no error queue, set {place}:Commands:Errors to \"\".";
        }

        if (wire.Identity == "")
        {
            return $"{GapHint} 'bench check' tries each Terminator. {place}:Commands:Identify can name another query.";
        }

        return GapHint + (query?.Contains(';') == true ? $" If it takes one command at a time, set {place}:Compound to false." : "");
    }

    // An instrument that is starting up again needs minutes, and ever longer pauses give it that in few tries.
    Task PauseAsync(int drops, CancellationToken ct)
    {
        static double SecondsAfter(int drops) => PausesS[Math.Min(drops, PausesS.Length) - 1];
        if (drops == PausesS.Length - 1)
        {
            var left = Enumerable.Range(drops, (2 * Retries) - drops + 1).Sum(SecondsAfter);
            Notify(NoticeKind.Warning, Invariant($"its connection is lost, and will be tried for {left:0} s more"));
        }

        return Task.Delay(TimeSpan.FromSeconds(SecondsAfter(drops)), services.Clock, ct);
    }
}
