using Bench.Core;

namespace Bench.Drivers;

/// <summary>A receiver or BER tester: <c>Tune</c>, <c>Lock</c>, <c>Restart</c>, and <c>Counts</c>, <c>Ber</c> or <c>Packets</c>.</summary>
sealed class ScpiReceiver : ScpiDriver, IGateSource
{
    static readonly TimeSpan ShortestScaledWindow = TimeSpan.FromSeconds(2);
    static readonly TimeSpan LongestStandstill = TimeSpan.FromSeconds(10);
    static readonly TimeSpan UsualRelockTime = TimeSpan.FromSeconds(10);
    static readonly TimeSpan RelockInterval = TimeSpan.FromMilliseconds(250);

    readonly Template? tune;
    readonly string lockQuery;
    readonly string? restart;
    readonly ReplyPattern? locked;
    readonly LookTimer timer;
    readonly FirmwareAdvice firmware;
    readonly CountingGate? bits;
    readonly RatioGate? ratio;
    readonly CountingGate? packets;
    Signal? tunedTo;
    bool? readsTuningBack;

    public ScpiReceiver(InstrumentId id, InstrumentSettings settings, RackServices services, Connection connection)
        : base(id, settings, services, connection)
    {
        tune = Commands.Optional(settings.Commands.Tune, "Tune", SignalFields.Example);
        lockQuery = Commands.Required(settings.Commands.Lock, "Lock").ToString();
        restart = Commands.Plain(settings.Commands.Restart, "Restart");
        locked = Commands.Pattern(settings.Replies.Lock, "Replies:Lock");
        timer = new(services);
        firmware = new(services.Clock, text => Notify(NoticeKind.Warning, text));
        var berQuery = ResultQuery.OfCounts(CounterKind.Bits, settings.Commands.Counts, settings.Replies.Counts, Commands)
            ?? ResultQuery.OfRatio(settings, Commands);
        var packetQuery = ResultQuery.OfCounts(CounterKind.Packets, settings.Commands.Packets, settings.Replies.Packets, Commands);
        if (berQuery is null && packetQuery is null)
        {
            throw Commands.Missing(
                "Commands:Counts", "Give the query that answers errors,bits; or Commands:Ber and AveragingTime; or Commands:Packets.");
        }

        if (locked is null && (lockQuery == berQuery?.Command || lockQuery == packetQuery?.Command))
        {
            throw Commands.Missing("Replies:Lock", "One query gives both the lock and the result, so give the pattern of a locked reply.");
        }

        var standstill = connection.Wire.Timeout < LongestStandstill ? connection.Wire.Timeout : LongestStandstill;
        packets = packetQuery is null ? null : new(this, packetQuery, CounterKind.Packets, timer, standstill);
        if (berQuery is { IsRatio: false } && settings.PaddedCounts != true)
        {
            bits = new(this, berQuery, CounterKind.Bits, timer, standstill);
        }
        else if (berQuery is not null)
        {
            ratio = new(this, berQuery, timer);
        }

        if (ratio is not null && ShortestGate == TimeSpan.Zero)
        {
            throw Commands.Missing("AveragingTime", "Give the time over which it averages its BER.");
        }
    }

    public ReceiverOutputs Outputs =>
        (bits is null && ratio is null ? ReceiverOutputs.None : ReceiverOutputs.Ber)
        | (packets is null ? ReceiverOutputs.None : ReceiverOutputs.Packets);

    public TimeSpan? LockTime => Settings.LockTime;

    public double BitRate => tunedTo?.Mode.ViterbiBitRate ?? DvbtMode.All.Max(mode => mode.ViterbiBitRate);

    public TimeSpan ShortestGate => Settings switch
    {
        { AveragingTime: { } time } => time,
        { AveragingBits: { } count } => TimeSpan.FromSeconds(Math.Max(ShortestScaledWindow.TotalSeconds, Math.Round(count / BitRate, 1))),
        _ => TimeSpan.Zero,
    };

    public async Task TuneAsync(Signal signal, CancellationToken ct)
    {
        List<Setting> configuration = [.. SettingsFor(signal)];
        var tuning = tune is null ? configuration.FindAll(setting => setting.IsWitness) : [await TuningAsync(tune, signal, ct)];
        var isRetuning = tunedTo is not null && (tunedTo.Mode, tunedTo.FrequencyMHz) == (signal.Mode, signal.FrequencyMHz);
        if (tuning.Count == 0 && tunedTo?.FrequencyMHz != signal.FrequencyMHz)
        {
            Notify(
                NoticeKind.Warning,
                $"no command tunes it, so the receiver must be set to {Numbers.Format(signal.FrequencyMHz)} MHz by hand");
        }

        // A tuning that is in place is sent all the same: some receivers regain lock only then.
        var wasInPlace = tuning.TrueForAll(Panel.Holds);
        await Panel.SetAsync(configuration.Union(tuning), ct);
        if (wasInPlace && tuning.Count > 0)
        {
            await Panel.RepeatAsync(tuning, ct);
        }
        else if (isRetuning)
        {
            await RestartAsync(ct);
        }

        tunedTo = signal;
        bits?.Interrupt();
        ratio?.Interrupt();
        packets?.Interrupt();
    }

    public async ValueTask RetuneAsync(CancellationToken ct)
    {
        if (tunedTo is null)
        {
            return;
        }

        await TuneAsync(tunedTo, ct);
        var polls = (LockTime > UsualRelockTime ? LockTime.Value : UsualRelockTime) / RelockInterval;
        for (var poll = 0; poll < polls && !await IsLockedAsync(ct); poll++)
        {
            await WaitAsync(RelockInterval, ct);
        }
    }

    public async Task<bool> IsLockedAsync(CancellationToken ct)
    {
        var start = timer.Now;
        var isLocked = await QueryLockAsync(ct);
        timer.Note(start);
        firmware.Note(Info.Identity, isLocked);
        await VerifyIfInDoubtAsync(ct);
        return isLocked;
    }

    public async Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        packets?.Interrupt();
        if (ratio is not null)
        {
            return await ratio.MeasureAsync(gate, afterChange, ct);
        }

        var counter = bits ?? throw Commands.Missing("Commands:Counts", "Give the query that answers errors,bits, or count packets.");
        return await counter.CountAsync(gate, afterChange, ct) is { } counts
            ? BerSample.Counted(counts.Errors, counts.Total)
            : BerSample.Unlocked;
    }

    public async Task<PacketSample> CountPacketsAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        bits?.Interrupt();
        ratio?.Interrupt();
        var counter = packets ?? throw Commands.Missing("Commands:Packets", "Give the query that answers bad,total.");
        return await counter.CountAsync(gate, afterChange, ct) is { } counts
            ? new(Math.Min(counts.Errors, counts.Total), counts.Total)
            : PacketSample.Unlocked;
    }

    public async ValueTask<bool> RestartAsync(CancellationToken ct)
    {
        if (restart is not null)
        {
            await Panel.DoAsync(restart, ct);
        }

        return restart is not null;
    }

    public async ValueTask<Look> LookAsync(ResultQuery query, CancellationToken ct)
    {
        var start = timer.Now;
        Look look;
        if (lockQuery == query.Command)
        {
            look = await LookAtOneReplyAsync(query, ct);
        }
        else if (Link.IsCompound && locked is null)
        {
            var both = ScpiText.Join([query.Command, lockQuery]);
            look = (await Link.QueryAsync(both, reply => ReadBoth(query, reply), LockAdvice, ct)).GetValueOrDefault();
        }
        else
        {
            look = query.Read(await QueryResultAsync(query.Command, ct), await QueryLockAsync(ct));
        }

        timer.Note(start);
        await VerifyIfInDoubtAsync(ct);
        return look;
    }

    string LockAdvice => $"If the reply to {lockQuery} is right, give the pattern of a locked reply as {Commands.Place("Replies:Lock")}.";

    ValueTask VerifyIfInDoubtAsync(CancellationToken ct) => Panel.IsInDoubt ? Panel.VerifyAsync(ct) : default;

    // A reply that is cut short fails a pattern as "unlocked" does, so that is believed only the second time.
    async ValueTask<bool> QueryLockAsync(CancellationToken ct) =>
        await Link.QueryAsync(lockQuery, ReadLock, LockAdvice, ct) == true
        || (locked is not null && await Link.QueryAsync(lockQuery, ReadLock, ct) == true);

    async ValueTask<Look> LookAtOneReplyAsync(ResultQuery query, CancellationToken ct)
    {
        var reply = await Link.QueryWholeAsync(query.Command, ct);
        reply = ReadLock(reply) == true ? reply : await Link.QueryWholeAsync(query.Command, ct);
        return query.Read(reply, ReadLock(reply) == true);
    }

    // With no compound messages, a reply that was cut short is known by being the start of the next one.
    async ValueTask<string> QueryResultAsync(string query, CancellationToken ct)
    {
        var first = await Link.QueryWholeAsync(query, ct);
        if (Link.IsCompound)
        {
            return first;
        }

        var second = await Link.QueryWholeAsync(query, ct);
        return first.Length > second.Length ? first : second;
    }

    // The lock comes last, and so proves that the result before it is whole.
    Look? ReadBoth(ResultQuery query, string reply) =>
        ScpiText.Split(reply) is [var value, var state] && ReadLock(state) is { } isLocked ? query.Read(value, isLocked) : null;

    bool? ReadLock(string reply) => locked?.Match(reply).Success ?? ScpiNumber.ParseBoolean(reply);

    async Task<Setting> TuningAsync(Template command, Signal signal, CancellationToken ct)
    {
        var tuning = Commands.Main(command, SignalFields.Of(signal));
        readsTuningBack ??= tuning.Query is not null && (Settings.Commands.Get is not null || await AnswersAsync(tuning, ct));
        return readsTuningBack.Value ? tuning with { Tolerance = 1e-4 } : tuning with { Query = null };
    }

    // The query is a guess from the command's header, so a receiver that lacks it is no failure.
    async Task<bool> AnswersAsync(Setting tuning, CancellationToken ct)
    {
        try
        {
            await Link.QueryAsync(tuning.Query!, tuning.Reader!.Read, ct);
            return true;
        }
        catch (InstrumentException)
        {
            await Link.DrainErrorsAsync(ct);
            Notify(
                NoticeKind.Warning,
                $"it does not answer {tuning.Query}, so its tuning is not read back. Set Commands:Get to the right query, or to \"\"");
            return false;
        }
    }
}
