using Bench.Core;

namespace Bench.Drivers;

/// <summary>A receiver or BER tester that is queried for its BER, its counts of bits or packets, or its count of failures.</summary>
sealed class ScpiReceiver : ScpiDriver, IGateSource
{
    static readonly TimeSpan ShortestScaledWindow = TimeSpan.FromSeconds(2);
    static readonly TimeSpan LongestStandstill = TimeSpan.FromSeconds(10);
    static readonly TimeSpan UsualRelockTime = TimeSpan.FromSeconds(10);
    static readonly TimeSpan RelockInterval = TimeSpan.FromMilliseconds(250);

    readonly TuningCommand tune;
    readonly ReceiverPoller poller;
    readonly string? restart;
    readonly ResponseTimer timer;
    readonly FirmwareAdvice firmware;
    readonly CountingGate? bits;
    readonly RatioGate? ratio;
    readonly CountingGate? packets;
    readonly FailureGate? failures;
    Signal? tunedTo;

    public ScpiReceiver(InstrumentId id, InstrumentSettings settings, RackServices services, Connection connection)
        : base(id, settings, services, connection)
    {
        tune = new(Link, Commands, settings);
        poller = new(Link, Commands, settings);
        restart = Commands.Literal(settings.Commands.Restart, "Restart");
        timer = new(services);
        firmware = new(services.Clock, text => Notify(NoticeKind.Warning, text));
        var berQuery = ResultQuery.OfCounts(CounterKind.Bits, settings.Commands.Counts, settings.Replies.Counts, Commands)
            ?? ResultQuery.OfRatio(settings, Commands);
        var packetQuery = ResultQuery.OfCounts(CounterKind.Packets, settings.Commands.Packets, settings.Replies.Packets, Commands);
        var failureQuery = ResultQuery.OfFailures(settings, Commands);
        if (berQuery is not null || packetQuery is not null || failureQuery is null)
        {
            Commands.Required(settings.Commands.Lock, "Lock");
        }

        if (berQuery is null && packetQuery is null && failureQuery is null)
        {
            throw Commands.Missing(
                "Commands:Counts",
                "Give the query that returns errors,bits; or Commands:Ber and AveragingTime; or Commands:Packets; or Commands:Failures.");
        }

        poller.Check(berQuery);
        poller.Check(packetQuery);
        poller.Check(failureQuery);
        failures = failureQuery is null ? null : new(this, failureQuery, timer);
        var standstill = connection.Io.Timeout < LongestStandstill ? connection.Io.Timeout : LongestStandstill;
        if (packetQuery is not null)
        {
            packets = new(new(this, packetQuery, CounterKind.Packets, standstill), timer);
        }

        if (berQuery is { IsRatio: false } && settings.PaddedCounts != true)
        {
            bits = new(new(this, berQuery, CounterKind.Bits, standstill), timer);
        }
        else if (berQuery is not null)
        {
            ratio = new(this, berQuery, timer);
        }

        if (ratio is not null && ShortestGate == TimeSpan.Zero)
        {
            throw Commands.Missing("AveragingTime", "Give the time over which the receiver averages its BER.");
        }
    }

    public ReceiverOutputs Outputs =>
        (bits is null && ratio is null ? ReceiverOutputs.None : ReceiverOutputs.Ber)
        | (packets is null ? ReceiverOutputs.None : ReceiverOutputs.Packets)
        | (failures is null ? ReceiverOutputs.None : ReceiverOutputs.Failures);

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
        var tuneSetting = await tune.SettingForAsync(signal, ct);

        // With no Tune command, the commands of Configure that take a number do the tuning.
        var tuning = tuneSetting is null ? configuration.FindAll(setting => setting.IsResetIndicator) : [tuneSetting];
        var isRetuning = tunedTo?.Mode == signal.Mode && tunedTo.FrequencyMHz == signal.FrequencyMHz;
        if (tuning.Count == 0 && tunedTo?.FrequencyMHz != signal.FrequencyMHz)
        {
            Notify(NoticeKind.Warning, TuningCommand.ManualTuningWarning(signal));
        }

        // A tuning that is in place is sent all the same: some receivers regain lock only then.
        var wasInPlace = tuning.TrueForAll(State.Contains);
        await State.SetAsync(configuration.Union(tuning), ct);
        if (wasInPlace && tuning.Count > 0)
        {
            await State.ResendAsync(tuning, ct);
        }
        else if (isRetuning)
        {
            await RestartAsync(ct);
        }

        tunedTo = signal;
        InterruptGates();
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
        if (!poller.HasLockQuery)
        {
            return await failures!.IsSteadyAsync(ct);
        }

        var start = timer.Now;
        var isLocked = await poller.IsLockedAsync(ct);
        timer.Note(start);
        firmware.Note(Info.Identity, isLocked);
        await State.VerifyIfNeededAsync(ct);
        return isLocked;
    }

    public async Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        packets?.Interrupt();
        if (ratio is not null)
        {
            return await ratio.MeasureAsync(gate, afterChange, ct);
        }

        var counter = bits ?? throw Commands.Missing("Commands:Counts", "Give the query that returns errors,bits, or use --criterion per.");
        return await counter.CountAsync(gate, afterChange, ct) is { } counts
            ? BerSample.Counted(counts.Errors, counts.Total)
            : BerSample.Unlocked;
    }

    public async Task<PacketSample> CountPacketsAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        bits?.Interrupt();
        ratio?.Interrupt();
        var counter = packets ?? throw Commands.Missing("Commands:Packets", "Give the query that returns bad,total.");
        return await counter.CountAsync(gate, afterChange, ct) is { } counts
            ? new(Math.Min(counts.Errors, counts.Total), counts.Total)
            : PacketSample.Unlocked;
    }

    public Task<FailureSample> WatchAsync(TimeSpan wait, TimeSpan window, CancellationToken ct)
    {
        InterruptGates();
        var counter = failures ?? throw Commands.Missing("Commands:Failures", "Give the query that returns a running count of failures.");
        return counter.WatchAsync(wait, window, ct);
    }

    public async ValueTask<bool> RestartAsync(CancellationToken ct)
    {
        if (restart is not null)
        {
            await State.SendCommandAsync(restart, ct);
        }

        return restart is not null;
    }

    public async ValueTask<ReceiverStatus> PollAsync(ResultQuery query, CancellationToken ct)
    {
        var start = timer.Now;
        var status = await poller.PollAsync(query, ct);
        timer.Note(start);
        await State.VerifyIfNeededAsync(ct);
        return status;
    }

    void InterruptGates()
    {
        bits?.Interrupt();
        ratio?.Interrupt();
        packets?.Interrupt();
    }
}
