using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>One role's queries to an instrument. They are retried, and an error names the instrument and the query.</summary>
sealed class ScpiLink
{
    const int LongestErrorQueue = 100;

    readonly InstrumentId who;
    readonly bool isScpi;
    readonly RackServices services;
    readonly QueryRetrier retrier;

    public ScpiLink(InstrumentId who, InstrumentSettings settings, InstrumentIo io, RackServices services)
    {
        this.who = who;
        this.services = services;
        isScpi = settings.IsScpi;
        Io = io;
        Errors = new(who.Role, settings, io.Dialect);
        Advice = new(who.Role, io, Errors);
        retrier = new(who, settings, io, Advice, services);
    }

    public InstrumentIo Io { get; }

    public ErrorQueueFormat Errors { get; }

    public LinkAdvice Advice { get; }

    /// <summary>Whether a message may contain several commands.</summary>
    public bool IsCompound => isScpi && Io.Dialect.IsCompound;

    public int Retries
    {
        get => retrier.Retries;
        set => retrier.Retries = value;
    }

    /// <summary>Connects and synchronises, if either is needed.</summary>
    public async ValueTask SynchroniseAsync(CancellationToken ct) => await retrier.QueryAsync(null, _ => "", Remedies.Unreadable, ct);

    /// <summary>Queries until <paramref name="parse"/> accepts the reply, by returning something other than null.</summary>
    public ValueTask<T> QueryAsync<T>(string query, Func<string, T?> parse, CancellationToken ct) =>
        QueryAsync(query, parse, Remedies.Unreadable, ct);

    /// <summary>The same, with the remedy for a reply that is never accepted.</summary>
    public ValueTask<T> QueryAsync<T>(string query, Func<string, T?> parse, string remedy, CancellationToken ct) =>
        retrier.QueryAsync(query, parse, remedy, ct)!;

    /// <summary>Sends several queries: under SCPI in one message, so that every reply but the last is known to be complete.</summary>
    public async ValueTask<IReadOnlyList<string>> QueryAllAsync(IReadOnlyList<string> queries, CancellationToken ct)
    {
        if (IsCompound)
        {
            return await QueryInOneMessageAsync(queries, ct);
        }

        List<string> replies = [];
        foreach (var query in queries)
        {
            replies.Add(await QueryAsync(query, reply => CanAnswer(query, reply) ? reply : null, ct));
        }

        return replies;
    }

    /// <summary>Queries a value that could still be read if it were truncated, such as <c>2.0</c> for <c>2.0E-04</c>.</summary>
    public async ValueTask<string> QueryWholeAsync(string query, CancellationToken ct)
    {
        var replies = await QueryAllAsync(IsCompound ? [query, "*OPC?"] : [query], ct);
        return replies[0];
    }

    /// <summary>The same, for a query that cannot be repeated alone, such as the fetch after a trigger. Null if it fails.</summary>
    public async ValueTask<string?> TryQueryWholeAsync(string query, CancellationToken ct)
    {
        var reply = await TryQueryAsync(IsCompound ? ScpiText.Join([query, "*OPC?"]) : query, ct);
        if (reply is not null && IsCompound)
        {
            reply = SplitReply(reply, 2)?[0];
        }

        if (reply is null)
        {
            Io.MarkOutOfSync();
        }

        return reply;
    }

    /// <summary>Queries once. Null if no reply comes.</summary>
    public async ValueTask<string?> TryQueryAsync(string query, CancellationToken ct)
    {
        await SynchroniseAsync(ct);
        try
        {
            return await Io.ExchangeAsync(query, answered: true, ct);
        }
        catch (TransportException)
        {
            return null;
        }
    }

    /// <summary>Empties the error queue, and returns its entries.</summary>
    public async ValueTask<List<string>> DrainErrorsAsync(CancellationToken ct)
    {
        List<string> entries = [];
        while (Errors.Query is { } query)
        {
            var entry = (await QueryAllAsync([query], ct))[0];
            if (Errors.CodeOf(entry) == 0)
            {
                break;
            }

            entries.Add(entry);
            if (entries.Count == LongestErrorQueue)
            {
                Io.Dialect.LacksErrorQueue = true;
                Notify(
                    NoticeKind.Warning,
                    $"the error queue never empties ({WireText.Escape(entry)}), so Bench confirms the settings only by reading them back");
            }
        }

        return entries;
    }

    public InstrumentException Fault(string? command, string cause, string remedy) => new(who, command, cause, remedy);

    public void Notify(NoticeKind kind, string text) => services.Notify(kind, $"{who}: {text}.");

    /// <summary>The parts of a compound reply; null unless there are so many, and all are printable.</summary>
    static List<string>? SplitReply(string reply, int count)
    {
        var parts = ScpiText.Split(reply);
        var isComplete = parts.Count == count && parts[^1] != "";
        var isPrintable = !reply.AsSpan().ContainsAnyExceptInRange(' ', '~');
        return isComplete && isPrintable ? parts : null;
    }

    bool CanAnswer(string query, string reply) => !Errors.IsErrorQuery(query) || Errors.CodeOf(reply) is not null;

    async ValueTask<List<string>> QueryInOneMessageAsync(IReadOnlyList<string> queries, CancellationToken ct)
    {
        var count = queries.Count(query => query != "*WAI");
        List<string>? Parse(string reply) => SplitReply(reply, count) is { } parts && CanAnswer(queries[^1], parts[^1]) ? parts : null;
        try
        {
            return await QueryAsync(ScpiText.Join(queries), Parse, ct);
        }
        catch (InstrumentException error) when (Retries > 0 && count > 1 && LinkAdvice.IsMissingOrUnreadableReply(error.InnerException))
        {
            throw await FindUnknownQueryAsync(queries, ct) ?? error;
        }
    }

    // One unknown header makes a whole message fail. It is the likeliest fault of a profile that was never tried on its instrument.
    async ValueTask<InstrumentException?> FindUnknownQueryAsync(IReadOnlyList<string> queries, CancellationToken ct)
    {
        var unanswered = "";
        try
        {
            foreach (var query in queries.Where(ScpiText.IsQuery))
            {
                await Io.SynchroniseAsync(ct);
                unanswered = query;
                await Io.ExchangeAsync(query, answered: true, ct);
                unanswered = "";
            }

            return null;
        }
        catch (TransportException) when (unanswered != "")
        {
            var entries = await DrainErrorsAsync(ct);
            var report = entries.Count == 0 ? "" : $", and reports {WireText.Escape(entries[^1])}";
            return Fault(
                unanswered,
                $"the instrument does not answer this query{report}",
                $"Compare the query with the instrument's manual, and correct it under Rack:{who.Role}:Commands. "
                + "If the command is right but has no query form, add its header to SkipReadBack.");
        }
        catch (TransportException)
        {
            return null;
        }
    }
}
