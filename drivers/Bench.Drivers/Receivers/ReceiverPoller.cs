namespace Bench.Drivers;

/// <summary>Queries a receiver's lock, alone or with one of its results, so that a truncated reply is never used.</summary>
sealed class ReceiverPoller(ScpiLink link, CommandSet commands, InstrumentSettings settings)
{
    readonly string? lockQuery = commands.Literal(settings.Commands.Lock, "Lock");
    readonly ReplyPattern? locked = commands.Pattern(settings.Replies.Lock, "Replies:Lock");

    /// <summary>A counter of failures may have none. Each of its replies is then taken as that of a locked receiver.</summary>
    public bool HasLockQuery => lockQuery is not null;

    string LockAdvice => $"If the reply to {lockQuery} is right, give the pattern of a locked reply as {commands.KeyPath("Replies:Lock")}.";

    /// <summary>Throws if this result shares its query with the lock, and no pattern finds the lock in the reply.</summary>
    public void Check(ResultQuery? query)
    {
        if (locked is null && query is not null && lockQuery == query.Command)
        {
            throw commands.Missing("Replies:Lock", "One query returns both the lock and the result. Give the pattern of a locked reply.");
        }
    }

    public async ValueTask<bool> IsLockedAsync(CancellationToken ct)
    {
        if (lockQuery is null || await link.QueryAsync(lockQuery, ReadLock, LockAdvice, ct) == true)
        {
            return true;
        }

        // A truncated reply fails a pattern as "unlocked" does, so it is queried a second time.
        return locked is not null && await link.QueryAsync(lockQuery, ReadLock, ct) == true;
    }

    public async ValueTask<ReceiverStatus> PollAsync(ResultQuery query, CancellationToken ct)
    {
        if (lockQuery == query.Command)
        {
            return await PollSharedQueryAsync(query, ct);
        }

        if (link.IsCompound && lockQuery is not null && locked is null)
        {
            var both = ScpiText.Join([query.Command, lockQuery]);
            var status = await link.QueryAsync(both, reply => ReadBoth(query, reply), LockAdvice, ct);
            return status.GetValueOrDefault();
        }

        var result = await QueryResultAsync(query.Command, ct);
        return query.Read(result, await IsLockedAsync(ct));
    }

    async ValueTask<ReceiverStatus> PollSharedQueryAsync(ResultQuery query, CancellationToken ct)
    {
        var reply = await link.QueryWholeAsync(query.Command, ct);
        if (ReadLock(reply) != true)
        {
            reply = await link.QueryWholeAsync(query.Command, ct);
        }

        return query.Read(reply, ReadLock(reply) == true);
    }

    // With no compound messages, a truncated reply shows only by being shorter than a second one.
    async ValueTask<string> QueryResultAsync(string query, CancellationToken ct)
    {
        var first = await link.QueryWholeAsync(query, ct);
        if (link.IsCompound)
        {
            return first;
        }

        var second = await link.QueryWholeAsync(query, ct);
        return first.Length > second.Length ? first : second;
    }

    // The lock comes last, and so proves that the result before it is complete.
    ReceiverStatus? ReadBoth(ResultQuery query, string reply) =>
        ScpiText.Split(reply) is [var value, var state] && ReadLock(state) is { } isLocked ? query.Read(value, isLocked) : null;

    bool? ReadLock(string reply) => locked?.Match(reply).Success ?? ScpiNumber.ParseBoolean(reply);
}
