using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>A modulator that the operator sets.</summary>
sealed class ManualModulator(InstrumentId id, InstrumentSettings settings, RackServices services, ITransport prompts)
    : ManualDriver(id, settings, services, prompts), IModulator
{
    bool? isOn = false;

    public void Check(Signal signal)
    {
        CheckLevel(signal);
        CheckFrequency(signal);
    }

    public async Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        Check(signal);
        await InstructAsync($"Switch RF off, and set {signal}.", ct);
        isOn = false;
    }

    public async Task SetLevelAsync(Signal signal, CancellationToken ct)
    {
        Check(signal);
        await InstructAsync($"Set the level to {signal.Level}, and change nothing else.", ct);
        await SetOutputAsync(true, ct);
    }

    public async Task SetOutputAsync(bool on, CancellationToken ct)
    {
        if (isOn != on)
        {
            isOn = null;
            await InstructAsync($"Switch RF {(on ? "on" : "off")}.", ct);
            isOn = on;
        }
    }

    public override Task MakeSafeAsync(CancellationToken ct) => Remind(isOn != false, "Bench cannot switch RF off. Switch it off by hand");
}

/// <summary>An echo simulator that the operator sets.</summary>
sealed class ManualEchoSimulator(InstrumentId id, InstrumentSettings settings, RackServices services, ITransport prompts)
    : ManualDriver(id, settings, services, prompts), IEchoSimulator
{
    readonly Fader fader = new(id, settings.Fader);
    IReadOnlyList<Echo>? present;

    public EchoRange Range => fader.Range;

    public HeldLevel? Holds => Settings.HeldLevel;

    public void Check(EchoProfile echoes) => fader.AssignPaths(fader.Round(echoes));

    public async Task<EchoProfile> ApplyAsync(EchoProfile echoes, CancellationToken ct)
    {
        Check(echoes);
        var taken = fader.Round(echoes);
        if (present?.SequenceEqual(taken.Echoes) != true)
        {
            present = null;
            var others = taken.Echoes.Count == 0 ? "no echo" : $"these echoes alone: {string.Join(", ", taken.Echoes)}";
            await InstructAsync($"Set the direct path and {others}.", ct);
            present = taken.Echoes;
        }

        return taken;
    }
}

/// <summary>An attenuator that the operator turns.</summary>
sealed class ManualAttenuator(InstrumentId id, InstrumentSettings settings, RackServices services, ITransport prompts)
    : ManualDriver(id, settings, services, prompts), INoiseAttenuator
{
    Attenuation? present;
    bool wasTurned;

    public AttenuationRange Range { get; } = settings.RangeUpTo(
        settings.MaxDb ?? throw settings.Missing(id.Role, "MaxDb", "Give the attenuator's highest setting."),
        settings.StepDb ?? throw settings.Missing(id.Role, "StepDb", "Give the attenuator's smallest step."));

    public async Task SetAsync(Attenuation attenuation, CancellationToken ct)
    {
        if (present != attenuation)
        {
            present = null;
            wasTurned = true;
            await InstructAsync($"Set {attenuation}.", ct);
            present = attenuation;
        }
    }

    public override Task MakeSafeAsync(CancellationToken ct) =>
        Remind(wasTurned && present != Range.Max, $"Bench cannot set the attenuator. Set it to {Range.Max} by hand");
}

/// <summary>A power meter that the operator reads.</summary>
sealed class ManualPowerMeter(InstrumentId id, InstrumentSettings settings, RackServices services, ITransport prompts)
    : ManualDriver(id, settings, services, prompts), IPowerMeter
{
    const string Request = "Let it settle, and type its reading in dBm, or in watts with its sign and unit, such as -40 pW.";

    public double? NoiseBandwidthHz => Settings.NoiseBandwidthMHz * 1e6;

    public Task ConfigureAsync(Signal signal, CancellationToken ct) =>
        InstructAsync($"Set it to {Numbers.Format(signal.FrequencyMHz)} MHz.", ct);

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

/// <summary>A receiver whose BER the operator reads, from a set-top box's service menu for instance.</summary>
sealed class ManualReceiver(InstrumentId id, InstrumentSettings settings, RackServices services, ITransport prompts)
    : ManualDriver(id, settings, services, prompts), IReceiver
{
    public TimeSpan ShortestGate => Settings.AveragingTime ?? TimeSpan.FromSeconds(1);

    public TimeSpan? LockTime => Settings.LockTime;

    public Task TuneAsync(Signal signal, CancellationToken ct)
    {
        CheckFrequency(signal);
        return InstructAsync($"Tune it to {Numbers.Format(signal.FrequencyMHz)} MHz, {signal.Mode}, and show its BER after Viterbi.", ct);
    }

    public Task<bool> IsLockedAsync(CancellationToken ct) => AskAsync("Give it a few seconds. Is it locked? Type y or n.", ReadYes, ct);

    public Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        // After a change, the displayed value still includes earlier bits.
        var wait = Math.Ceiling((gate + (afterChange ? ShortestGate : TimeSpan.Zero)).TotalSeconds);
        return AskAsync($"Watch it for {Numbers.Format(wait)} s. Type its BER, such as 2.1e-4, or n if it has no lock.", ReadBer, ct);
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
