using System.Collections.Frozen;
using Bench.Core;

namespace Bench.Drivers;

/// <summary>A receiver or BER tester: <c>Tune</c>, <c>Lock</c>, <c>Restart</c>, and either <c>Counts</c> or <c>Ber</c>.</summary>
sealed class ScpiReceiver : ScpiDriver, IBerSource
{
    static readonly FrozenSet<string> Yes = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase, "1", "+1", "ON", "YES", "TRUE", "LOCK", "LOCKED");
    static readonly FrozenSet<string> No = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase, "0", "+0", "OFF", "NO", "FALSE", "UNL", "UNLOCKED");

    readonly Template? tune;
    readonly string lockQuery;
    readonly string resultQuery;
    readonly string? restart;
    readonly ReplyPattern? locked;
    readonly ReplyPattern? result;
    readonly bool hasCounts;
    readonly CountingGate? counting;
    readonly RatioGate? ratio;
    bool? readsTuningBack;

    public ScpiReceiver(InstrumentId id, InstrumentSettings settings, RackServices services, Connection connection)
        : base(id, settings, services, connection)
    {
        tune = Commands.Optional(settings.Commands.Tune, "Tune", SignalFields.Example);
        lockQuery = Commands.Required(settings.Commands.Lock, "Lock").ToString();
        restart = Commands.Plain(settings.Commands.Restart, "Restart");
        locked = Commands.Pattern(settings.Replies.Lock, "Replies:Lock");
        if (Commands.Plain(settings.Commands.Counts, "Counts") is { } counts)
        {
            (resultQuery, result) = (counts, Commands.Pattern(settings.Replies.Counts, "Replies:Counts"));
            hasCounts = result is null || (result.HasGroup("errors") && result.HasGroup("bits"))
                ? true
                : throw new InputException(
                    $"{Commands.Place("Replies:Counts")}: A group is missing.", "Write (?<errors>...) and (?<bits>...).");
        }
        else
        {
            resultQuery = Commands.Plain(WithResultName(settings.Commands.Ber), "Ber")
                ?? throw Commands.Missing("Commands:Counts", "Give the query that answers errors,bits; or Commands:Ber and AveragingTime.");
            result = Commands.Pattern(settings.Replies.Ber, "Replies:Ber");
        }

        if (lockQuery == resultQuery && locked is null)
        {
            throw Commands.Missing("Replies:Lock", "One query gives both the lock and the BER, so give the pattern of a locked reply.");
        }

        counting = hasCounts && settings.PaddedCounts != true ? new(this, ShortestGate, connection.Wire.Timeout) : null;
        ratio = counting is not null ? null : new(
            this, settings.AveragingTime ?? throw Commands.Missing("AveragingTime", "Give the time over which it averages its BER."),
            hasCounts);
    }

    public TimeSpan ShortestGate => Settings.AveragingTime ?? TimeSpan.Zero;

    public async Task TuneAsync(Signal signal, CancellationToken ct)
    {
        List<Setting> wanted = [.. SettingsFor(signal)];
        if (tune is not null)
        {
            var tuning = Commands.Main(tune, SignalFields.Of(signal));
            readsTuningBack ??= tuning.Query is not null && (Settings.Commands.Get is not null || await AnswersAsync(tuning.Query, ct));
            wanted.Add(readsTuningBack.Value ? tuning with { Tolerance = 1e-4 } : tuning with { Query = null });
        }
        else if (!Configuration.Any(line => line.TakesNumber))
        {
            Notify(
                NoticeKind.Warning,
                $"no command tunes it, so the receiver must be set to {Numbers.Format(signal.FrequencyMHz)} MHz by hand");
        }

        await Panel.SetAsync(wanted, ct);
        counting?.BitRate = signal.Mode.ViterbiBitRate;
    }

    public async Task<bool> IsLockedAsync(CancellationToken ct)
    {
        var isLocked = (await Link.QueryAsync(lockQuery, ReadLock, ct)).GetValueOrDefault();

        // A reply that is cut short fails a pattern as "unlocked" does.
        isLocked = isLocked || (locked is not null && (await Link.QueryAsync(lockQuery, ReadLock, ct)).GetValueOrDefault());
        if (Panel.IsInDoubt)
        {
            await Panel.VerifyAsync(ct);
        }

        return isLocked;
    }

    public Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct) =>
        counting?.MeasureAsync(gate, afterChange, ct) ?? ratio!.MeasureAsync(gate, afterChange, ct);

    public async ValueTask<bool> RestartAsync(CancellationToken ct)
    {
        if (restart is not null)
        {
            await Panel.DoAsync(restart, ct);
        }

        return restart is not null;
    }

    public async ValueTask<Look> LookAsync(CancellationToken ct)
    {
        var look = lockQuery == resultQuery ? await LookAtOneReplyAsync(ct)
            : Settings.IsScpi && locked is null
                ? (await Link.QueryAsync(ScpiText.Join([resultQuery, lockQuery]), ReadBoth, ct)).GetValueOrDefault()
            : LookOf(await QueryResultAsync(ct), await IsLockedAsync(ct));
        if (Panel.IsInDoubt)
        {
            await Panel.VerifyAsync(ct);
        }

        return look;
    }

    // A reply that is cut short fails the pattern as "unlocked" does, so that is believed only the second time.
    async ValueTask<Look> LookAtOneReplyAsync(CancellationToken ct)
    {
        var reply = await Link.QueryWholeAsync(resultQuery, ct);
        reply = ReadLock(reply) == true ? reply : await Link.QueryWholeAsync(resultQuery, ct);
        return LookOf(reply, ReadLock(reply) == true);
    }

    // With no compound messages, a reply that was cut short is known by being the start of the next one.
    async ValueTask<string> QueryResultAsync(CancellationToken ct)
    {
        var first = await Link.QueryWholeAsync(resultQuery, ct);
        if (Settings.IsScpi)
        {
            return first;
        }

        var second = await Link.QueryWholeAsync(resultQuery, ct);
        return first.Length > second.Length ? first : second;
    }

    // The lock comes last, and so proves that the result before it is whole.
    Look? ReadBoth(string reply) =>
        ScpiText.Split(reply) is [var value, var state] && ReadLock(state) is { } isLocked ? LookOf(value, isLocked) : null;

    bool? ReadLock(string reply) =>
        locked?.Match(reply).Success ?? (Yes.Contains(reply.Trim('"')) ? true : No.Contains(reply.Trim('"')) ? false : null);

    Look LookOf(string reply, bool isLocked) =>
        new(isLocked, hasCounts ? ReadCounts(reply) : null, hasCounts ? null : ReadBer(reply), reply);

    Counts? ReadCounts(string reply)
    {
        var fields = result?.Match(reply).Groups is { } groups ? [groups["errors"].Value, groups["bits"].Value] : reply.Split(',');
        return fields.Length == 2 && ScpiNumber.ParseCount(fields[0]) is { } errors && ScpiNumber.ParseCount(fields[1]) is { } bits
            ? new(errors, bits)
            : null;
    }

    double? ReadBer(string reply) =>
        ScpiNumber.Parse(result is null ? reply : result.ValueIn(reply)) is { Unit: "", Value: var ber } ? ber : null;

    string? WithResultName(string? command)
    {
        const string Gap = "{result}";
        if (command?.Contains(Gap, StringComparison.Ordinal) != true)
        {
            return command;
        }

        var name = Settings.BerResult ?? throw Commands.Missing("BerResult", "Give the manual's name for the BER before Reed-Solomon.");
        return name != "" && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
            ? command.Replace(Gap, name, StringComparison.Ordinal)
            : throw new InputException(
                $"{Commands.Place("BerResult")}: {PlainText.Quote(name)} is not one word.", "Use letters and digits only.");
    }

    // The query is a guess from the command's header, so a receiver that lacks it is no failure.
    async Task<bool> AnswersAsync(string query, CancellationToken ct)
    {
        try
        {
            await Link.QueryAsync(query, ScpiNumber.Parse, ct);
            return true;
        }
        catch (InstrumentException)
        {
            await Link.DrainErrorsAsync(ct);
            Notify(
                NoticeKind.Warning,
                $"it does not answer {query}, so its tuning is not read back. Set Commands:Get to the right query, or to \"\"");
            return false;
        }
    }
}
