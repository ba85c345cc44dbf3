using Bench.Core;

namespace Bench.Drivers;

/// <summary>
/// Keeps an instrument's settings as they should be: sends what changes, confirms it, and restores all when they are lost.
/// </summary>
sealed class Panel(ScpiLink link, SettingBook book, InstrumentSettings settings, ReplyPattern? done, TimeProvider clock)
{
    // Small enough for the input buffer of an old instrument.
    const int SettingsPerMessage = 8;
    const int MostRestorations = 4;
    static readonly TimeSpan HurriedTimeout = TimeSpan.FromSeconds(1);
    static readonly TimeSpan HurriedPause = TimeSpan.FromMilliseconds(100);
    static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(4.6);

    readonly TimeSpan settle = settings.Settle ?? TimeSpan.FromMilliseconds(50);

    // The keys of the settings that this role's readings rest on.
    readonly HashSet<string> inUse = [];
    readonly SettingSender sender = new(link, settings, done, clock);

    public int Disturbances => book.Disturbances;

    /// <summary>Whether the conversation broke off since the settings were last seen to hold.</summary>
    public bool IsInDoubt => book.CheckedAt != link.Wire.Interruptions;

    // An instrument that answers settings may do so once for a message, or once for each command in it.
    int BatchSize => link.IsCompound && done is null ? SettingsPerMessage : 1;

    /// <summary>Makes the settings that differ, and waits for them to settle.</summary>
    public async ValueTask SetAsync(IEnumerable<Setting> wanted, CancellationToken ct)
    {
        if (await PrepareAsync(wanted, ct))
        {
            await SettleAsync(ct);
        }
    }

    /// <summary>Sends settings although they are in place, for what that sets off: a receiver's acquisition, for instance.</summary>
    public async ValueTask RepeatAsync(IReadOnlyList<Setting> repeated, CancellationToken ct)
    {
        await VerifyAsync(ct);
        await WriteAsync([.. repeated], mayRestore: true, ct);
        await SettleAsync(ct);
    }

    public bool Holds(Setting setting) => book.Holds(setting);

    /// <summary>Stops reading back the settings made so far, until they are wanted again.</summary>
    public void ReleaseAll() => inUse.Clear();

    /// <summary>Makes the settings that differ, and says whether there were any.</summary>
    public async ValueTask<bool> PrepareAsync(IEnumerable<Setting> wanted, CancellationToken ct)
    {
        var all = wanted.ToList();
        inUse.UnionWith(all.Select(setting => setting.Key));
        var changes = all.FindAll(setting => !book.Holds(setting));
        if (changes.Count == 0)
        {
            return false;
        }

        // A new value would wipe out the sign that the old one had been lost.
        await VerifyAsync(setting => setting.IsWitness || changes.Exists(change => change.Key == setting.Key), ct);
        changes.ForEach(book.Forget);
        var disturbances = book.Disturbances;
        await WriteAsync(changes, mayRestore: true, ct);

        // A restoration on the way knew nothing of the changes that had been sent before the loss.
        book.NeedsRestoring |= book.Disturbances != disturbances && changes.Count > 1;

        // With no witness yet, a reset between two messages would leave no sign.
        var wasUnwatched = changes.Count > BatchSize && !book.All.Any(setting => setting.IsWitness && !setting.IsOutput);
        changes.ForEach(book.Remember);
        book.NeedsRestoring |= wasUnwatched && await FindLossAsync(changes, ct) is not null;
        if (IsInDoubt || book.NeedsRestoring)
        {
            await VerifyAsync(ct);
        }

        return true;
    }

    /// <summary>Sends a command that leaves no setting behind, such as a trigger.</summary>
    public ValueTask DoAsync(string command, CancellationToken ct) =>
        WriteAsync((settings.IsScpi && !link.IsCompound ? ScpiText.Split(command) : [command]).ConvertAll(Setting.Unread), true, ct);

    /// <summary>
    /// Makes one setting at once, whatever it is thought to be and whatever else is lost. It tries for as long as a stop allows.
    /// </summary>
    public async Task ForceAsync(Setting setting, CancellationToken ct)
    {
        var (timeout, retries, start) = (link.Wire.Timeout, link.Retries, clock.GetTimestamp());
        TimeSpan TimeLeft() => TimeToStop - clock.GetElapsedTime(start);
        InstrumentException? first = null;
        book.Forget(setting);
        try
        {
            while (!book.Holds(setting))
            {
                var left = TimeLeft();
                (link.Wire.Timeout, link.Retries) = (new[] { timeout, HurriedTimeout, left > HurriedPause ? left : HurriedPause }.Min(), 0);
                try
                {
                    await link.Wire.ShoutAsync(setting.Command, ct);
                    await ConfirmAsync([setting], mayRestore: false, ct);
                    book.Remember(setting);
                }
                catch (InstrumentException error) when (TimeLeft() > HurriedPause)
                {
                    first ??= error;
                    await Task.Delay(HurriedPause, clock, ct);
                }
            }
        }
        catch (InstrumentException last)
        {
            // It may have come back while the last reply was awaited.
            await link.Wire.ShoutAsync(setting.Command, ct);
            throw first ?? last;
        }
        finally
        {
            (link.Wire.Timeout, link.Retries) = (timeout, retries);
        }
    }

    /// <summary>Sends a setting without keeping it, and gives the instrument's refusal, if any.</summary>
    public async ValueTask<Refusal?> OfferAsync(Setting setting, CancellationToken ct)
    {
        book.Forget(setting);
        for (var retry = 0; ; retry++)
        {
            var refusal = await sender.TryAsync([setting], ct);
            if (refusal is not { IsOfLink: true })
            {
                return refusal;
            }

            if (retry == link.Retries)
            {
                throw link.Fault(setting.Command, refusal.Cause, refusal.Remedy ?? setting.Remedy);
            }
        }
    }

    /// <summary>Reads the witnesses, and restores every setting if one of them has changed.</summary>
    public ValueTask VerifyAsync(CancellationToken ct) => VerifyAsync(setting => setting.IsWitness, ct);

    /// <summary>Reads back every setting that this role uses, which shows a change at the front panel too.</summary>
    public ValueTask VerifyAllAsync(CancellationToken ct) => VerifyAsync(setting => setting.IsWitness || inUse.Contains(setting.Key), ct);

    async ValueTask VerifyAsync(Func<Setting, bool> isRead, CancellationToken ct)
    {
        for (var round = 0; ; round++)
        {
            await link.ReadyAsync(ct);
            var witnesses = book.All.Where(setting => setting.IsWitness).ToList();
            var isBlind = IsInDoubt && witnesses.Count > 0 && witnesses.TrueForAll(setting => setting.Query is null);
            var loss = book.NeedsRestoring ? "only some of them are in place"
                : isBlind ? "the link broke off, and they cannot be read back"
                : await FindLossAsync([.. book.All.Where(isRead)], ct);
            book.CheckedAt = link.Wire.Interruptions;
            if (loss is null)
            {
                return;
            }

            if (round == MostRestorations)
            {
                throw link.Fault(
                    null, $"it keeps losing its settings: {loss}", "Check its power, and that nothing else is controlling it.");
            }

            (book.Disturbances, book.NeedsRestoring) = (book.Disturbances + 1, true);
            await RestoreAsync(ct);
            link.Notify(NoticeKind.Recovered, $"its settings were lost ({loss}), and were sent again");
        }
    }

    async ValueTask RestoreAsync(CancellationToken ct)
    {
        var others = book.All.Where(setting => !setting.IsOutput).ToList();
        await WriteAsync(others, mayRestore: false, ct);
        if (await FindLossAsync(others, ct) is null)
        {
            await WriteAsync([.. book.All.Where(setting => setting.IsOutput)], mayRestore: false, ct);
            book.NeedsRestoring = false;
            await SettleAsync(ct);
        }
    }

    // The time spent on confirming the setting counts. A timer would drop a fraction of a millisecond.
    Task SettleAsync(CancellationToken ct) => Task.Delay(
        TimeSpan.FromMilliseconds(Math.Max(0, Math.Ceiling((settle - sender.SinceLastWrite).TotalMilliseconds))), clock, ct);

    // A loss counts only if it is seen twice, since one reply may be cut short or belong to another query.
    async ValueTask<string?> FindLossAsync(List<Setting> witnesses, CancellationToken ct)
    {
        foreach (var batch in witnesses.Where(setting => setting.Query is not null).Chunk(BatchSize))
        {
            var queries = Array.ConvertAll(batch, setting => setting.Query!);
            if (SettingSender.FirstMismatch(batch, await link.QueryAllAsync(queries, ct)) is null)
            {
                continue;
            }

            link.Wire.Distrust();
            if (SettingSender.FirstMismatch(batch, await link.QueryAllAsync(queries, ct)) is { } loss)
            {
                return loss.Cause;
            }
        }

        return null;
    }

    async ValueTask WriteAsync(List<Setting> changes, bool mayRestore, CancellationToken ct)
    {
        // A command with no read-back, such as a preset, goes alone and is finished before the next.
        for (var start = 0; start < changes.Count;)
        {
            var count = Math.Max(1, changes.Skip(start).Take(BatchSize).TakeWhile(setting => setting.Query is not null).Count());
            await ConfirmAsync([.. changes.GetRange(start, count)], mayRestore, ct);
            start += count;
        }
    }

    async ValueTask ConfirmAsync(Setting[] batch, bool mayRestore, CancellationToken ct)
    {
        if (await sender.TryAsync(batch, ct) is not { } first)
        {
            return;
        }

        // One at a time, so that a refusal is pinned on its command.
        foreach (var setting in batch)
        {
            var problem = first;
            for (var retry = batch.Length == 1 ? 0 : -1; problem is not null; retry++)
            {
                if (retry == link.Retries)
                {
                    throw link.Fault(setting.Command, problem.Cause, problem.Remedy ?? setting.Remedy);
                }

                if (mayRestore && IsInDoubt)
                {
                    await VerifyAsync(ct);
                }

                problem = await sender.TryAsync([setting], ct);
            }
        }

        link.Notify(NoticeKind.Recovered, $"{first.Cause.TrimEnd('.')}; the setting was sent again and confirmed");
    }
}
