using Bench.Core;

namespace Bench.Drivers;

/// <summary>A modulator that the operator sets.</summary>
sealed class ManualModulator(InstrumentId id, InstrumentSettings settings, RackServices services, OperatorDialogue dialogue)
    : ManualDriver(id, settings, services, dialogue), IModulator
{
    const string SwitchOff = "Switch RF off.";

    readonly ManualSetting output = new(Role.Modulator), channel = new(Role.Modulator), level = new(Role.Modulator);

    protected override string? LeftToDo => output.WasAsked && output.Confirmed != SwitchOff ? "Switch RF off by hand" : null;

    public void Check(Signal signal)
    {
        CheckLevel(signal);
        CheckFrequency(signal);
    }

    public Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        Check(signal);
        var setChannel = $"Set {signal.Mode} at {Numbers.Format(signal.FrequencyMHz)} MHz.";
        return Dialogue.SetAsync(Info.Id, [(output, SwitchOff), (channel, setChannel), (level, SetLevel(signal))], ct);
    }

    public async Task SetLevelAsync(Signal signal, CancellationToken ct)
    {
        Check(signal);
        await SetAsync(level, SetLevel(signal), ct);
        await SetOutputAsync(true, ct);
    }

    public Task SetOutputAsync(bool on, CancellationToken ct) => SetAsync(output, on ? "Switch RF on." : SwitchOff, ct);

    static string SetLevel(Signal signal) => $"Set the level to {signal.Level}.";
}

/// <summary>An echo simulator that the operator sets.</summary>
sealed class ManualEchoSimulator(InstrumentId id, InstrumentSettings settings, RackServices services, OperatorDialogue dialogue)
    : ManualDriver(id, settings, services, dialogue), IEchoSimulator
{
    readonly Fader fader = new(id, settings.Fader);
    readonly ManualSetting paths = new(Role.EchoSimulator);

    public EchoRange Range => fader.Range;

    public HeldLevel? Holds => Settings.HeldLevel;

    public void Check(EchoProfile echoes) => fader.AssignPaths(fader.Round(echoes));

    public async Task<EchoProfile> ApplyAsync(EchoProfile echoes, CancellationToken ct)
    {
        Check(echoes);
        var taken = fader.Round(echoes);
        var list = string.Concat(taken.Echoes.Select(echo => $"\n    {echo}"));
        await SetAsync(paths, $"Set the direct path and {(list == "" ? "no echo." : $"these echoes alone:{list}")}", ct);
        return taken;
    }
}

/// <summary>An attenuator that the operator turns.</summary>
sealed class ManualAttenuator(InstrumentId id, InstrumentSettings settings, RackServices services, OperatorDialogue dialogue)
    : ManualDriver(id, settings, services, dialogue), INoiseAttenuator
{
    readonly ManualSetting setting = new(Role.NoiseAttenuator);

    public AttenuationRange Range { get; } = settings.RangeUpTo(
        settings.MaxDb ?? throw settings.Missing(id.Role, "MaxDb", "Give the attenuator's highest setting."),
        settings.StepDb ?? throw settings.Missing(id.Role, "StepDb", "Give the attenuator's smallest step."));

    protected override string? LeftToDo =>
        setting.WasAsked && setting.Confirmed != Instruction(Range.Max) ? $"Set it to {Range.Max} by hand" : null;

    public Task SetAsync(Attenuation attenuation, CancellationToken ct) => SetAsync(setting, Instruction(attenuation), ct);

    static string Instruction(Attenuation attenuation) => $"Set {attenuation}.";
}

/// <summary>A power meter that the operator reads.</summary>
sealed class ManualPowerMeter(InstrumentId id, InstrumentSettings settings, RackServices services, OperatorDialogue dialogue)
    : ManualDriver(id, settings, services, dialogue), IPowerMeter
{
    const string Request = "Let it settle. Type its reading in dBm, or with a unit: -40 pW.";

    readonly ManualSetting frequency = new(Role.PowerMeter);

    public double? NoiseBandwidthHz => Settings.NoiseBandwidthMHz * 1e6;

    public Task ConfigureAsync(Signal signal, CancellationToken ct) =>
        SetAsync(frequency, $"Set it to {Numbers.Format(signal.FrequencyMHz)} MHz.", ct);

    public Task<Dbm> ReadAsync(CancellationToken ct) =>
        AskAsync(Request, answer => InWatts(answer) is { } watts ? MeterLevel.Of(watts) : ReadLevel(answer), ct);

    public Task<double> ReadWattsAsync(CancellationToken ct) =>
        AskAsync(Request, answer => InWatts(answer) ?? (ReadLevel(answer).ToMilliwatts() / 1e3), ct);

    static double? InWatts(string answer) =>
        ScpiNumber.Parse(answer.Replace(',', '.').Replace('µ', 'u')) is { Unit: "W", Value: > -1e-5 and <= 0.01 and var watts }
            ? watts
            : null;

    // The likeliest mistake is a minus sign left out.
    static Dbm ReadLevel(string answer) => Quantities.ParseDbm(answer) is { Value: >= -200 and <= 10 } level
        ? level
        : throw new InputException($"{PlainText.Quote(answer)} is not a level that this rack can have.", "Type one such as -42.8.");
}

/// <summary>A receiver whose BER the operator reads, from a service menu for instance, or whose picture the operator watches.</summary>
sealed class ManualReceiver(InstrumentId id, InstrumentSettings settings, RackServices services, OperatorDialogue dialogue)
    : ManualDriver(id, settings, services, dialogue), IReceiver
{
    readonly ManualSetting tuning = new(Role.Receiver);

    public ReceiverOutputs Outputs => ReceiverOutputs.Ber | ReceiverOutputs.Failures;

    public TimeSpan ShortestGate => Settings.AveragingTime ?? TimeSpan.FromSeconds(1);

    public TimeSpan? LockTime => Settings.LockTime;

    public Task TuneAsync(Signal signal, CancellationToken ct)
    {
        CheckFrequency(signal);

        // Tuning again is how a receiver is made to lock afresh.
        tuning.Confirmed = null;
        return SetAsync(tuning, $"Tune it to {Numbers.Format(signal.FrequencyMHz)} MHz, {signal.Mode}.", ct);
    }

    public Task<bool> IsLockedAsync(CancellationToken ct) => AskAsync("Give it a few seconds. Is it locked? Type y or n.", ReadYes, ct);

    public Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        // After a change, the displayed value still includes earlier bits.
        var wait = Math.Ceiling((gate + (afterChange ? ShortestGate : TimeSpan.Zero)).TotalSeconds);
        var which = tuning.Confirmed is null ? $"Show its BER after Viterbi, before Reed-Solomon.\n{Role.Receiver}: " : "";
        return AskAsync($"{which}Watch it for {Numbers.Format(wait)} s. Type its BER, such as 2.1e-4, or n for no lock.", ReadBer, ct);
    }

    public Task<FailureSample> WatchAsync(TimeSpan wait, TimeSpan window, CancellationToken ct)
    {
        // There is no wait where a window goes on from a clean one.
        var leastWait = wait > TimeSpan.Zero ? LockTime ?? wait : wait;
        return Dialogue.WatchAsync(Info.Id, new(leastWait > wait ? leastWait : wait, window), ct);
    }

    static bool IsNo(string answer) => answer.ToUpperInvariant() is "N" or "NO";

    static bool ReadYes(string answer)
    {
        var isYes = answer.ToUpperInvariant() is "Y" or "YES";
        if (!isYes && !IsNo(answer))
        {
            throw new InputException($"{PlainText.Quote(answer)} is neither y nor n.", "Type one of them.");
        }

        return isYes;
    }

    static BerSample ReadBer(string answer)
    {
        if (IsNo(answer))
        {
            return BerSample.Unlocked;
        }

        var ber = Quantities.ParseNumber(answer);
        if (ber is not (>= 0 and <= 0.5))
        {
            throw new InputException($"{PlainText.Quote(answer)} is not a BER.", "It lies between 0 and 0.5: check the exponent's sign.");
        }

        return new(ber);
    }
}
