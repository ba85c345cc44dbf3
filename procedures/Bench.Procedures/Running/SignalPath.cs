namespace Bench.Procedures;

/// <summary>The rack's signal path. It knows what has changed since the last reading, and so what the next one must wait for.</summary>
internal sealed class SignalPath(IRack rack)
{
    const int MostDisturbedReadings = 10;

    readonly IManualInstrument? manual = DeferManualSettings(rack);
    Attenuation? attenuation;
    (EchoProfile Asked, EchoProfile Taken)? echoes;
    bool isOn;
    NoisePath ownNoise;
    Db levelDrop;
    int disturbancesChecked;

    public IRack Rack => rack;

    /// <summary>One of the instruments that an operator works, if there are any.</summary>
    public IManualInstrument? Manual => manual;

    /// <summary>What the operator has typed, so that it can be corrected.</summary>
    public OperatorEntries Entries => field ??= new(this);

    /// <summary>All that a reading depends on. It is only compared.</summary>
    public object State => (Signal, attenuation, Echoes, isOn, isOn ? ownNoise : default, levelDrop, Disturbances);

    public Signal Signal { get; private set; } = Signal.Default;

    public AttenuationRange AttenuationRange => rack.NoiseAttenuator.Range;

    public double AttenuationDb => attenuation?.Decibels ?? throw new InvalidOperationException("The attenuator has not been set.");

    /// <summary>The echoes that were last asked for.</summary>
    public EchoProfile Echoes => echoes?.Asked ?? EchoProfile.None;

    /// <summary>Whether anything has changed since the last reading.</summary>
    public bool HasChanged { get; set; } = true;

    /// <summary>Whether a change may have cost the receiver its lock.</summary>
    public bool NeedsLock { get; set; } = true;

    /// <summary>Whether the echoes have changed since the last reading, so that the receiver may still be adapting.</summary>
    public bool EchoesHaveChanged { get; set; }

    public int Disturbances => rack.Instruments.Sum(instrument => instrument.Disturbances);

    public static MeasurementException KeepsLosingSettings() =>
        new("The instruments keep losing their settings.", "Check their power, and that no other program drives them.");

    /// <summary>Sets every instrument up for a signal, with no echo and the noise at its least. RF stays off.</summary>
    public async Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        Signal = signal;
        isOn = false;
        attenuation = null;
        echoes = null;
        await rack.Modulator.ConfigureAsync(signal, ct);
        if (rack.NoiseAttenuator is INoiseGenerator generator)
        {
            await generator.ConfigureAsync(signal, ct);
        }

        await SetLeastNoiseAsync(ct);
        await SetEchoesAsync(EchoProfile.None, ct);
        if (rack.PowerMeter is { } meter)
        {
            // A meter may be zeroed here, which needs RF off.
            await PrepareForAsync(meter, ct);
            await meter.ConfigureAsync(signal, ct);
        }

        await TuneAsync(ct);
    }

    /// <summary>
    /// An operator's settings wait until something is read. A manual instrument asks for them with its reading,
    /// and any other needs this first.
    /// </summary>
    public Task PrepareForAsync(IInstrument reader, CancellationToken ct) => reader is IManualInstrument
        ? Task.CompletedTask
        : ApplyManualSettingsAsync(reader is IPowerMeter ? Role.PowerMeter : Role.Receiver, ct);

    /// <summary>Has the operator make the settings now, where the receiver must see them for a while before it is read.</summary>
    public Task ApplyManualSettingsAsync(CancellationToken ct) => ApplyManualSettingsAsync(Role.Receiver, ct);

    public Task TuneAsync(CancellationToken ct)
    {
        HasChanged = NeedsLock = true;
        return rack.Receiver.TuneAsync(Signal, ct);
    }

    /// <summary>Switches a generator's own noise. An outside noise source has no switch: its attenuator alone turns it down.</summary>
    public Task SetOwnNoiseAsync(NoisePath path, CancellationToken ct)
    {
        HasChanged = true;
        ownNoise = path;
        return (rack.NoiseAttenuator as INoiseGenerator)?.SetPathAsync(path, ct) ?? Task.CompletedTask;
    }

    public Task SetOutputAsync(bool on, CancellationToken ct)
    {
        HasChanged = NeedsLock = true;
        isOn = on;
        return rack.Modulator.SetOutputAsync(on, ct);
    }

    /// <summary>Sends the set-up's signal so many dB weaker.</summary>
    public Task SetLevelDropAsync(Db drop, CancellationToken ct)
    {
        HasChanged = NeedsLock = true;
        levelDrop = drop;
        return rack.Modulator.SetLevelAsync(Signal with { Level = Signal.Level + -drop }, ct);
    }

    public Task SetLeastNoiseAsync(CancellationToken ct) => SetAttenuationAsync(AttenuationRange.Max.Decibels, ct);

    /// <returns>The setting that was taken.</returns>
    public async Task<double> SetAttenuationAsync(double decibels, CancellationToken ct)
    {
        var wanted = AttenuationRange.Nearest(decibels);
        if (wanted != attenuation)
        {
            attenuation = null;
            HasChanged = true;
            await rack.NoiseAttenuator.SetAsync(wanted, ct);
            attenuation = wanted;
        }

        return wanted.Decibels;
    }

    /// <returns>The echoes that the instrument really took.</returns>
    public async Task<EchoProfile> SetEchoesAsync(EchoProfile wanted, CancellationToken ct)
    {
        if (echoes is { } present && present.Asked == wanted)
        {
            return present.Taken;
        }

        NeedsLock |= echoes?.Asked.Echoes.Select(Place).SequenceEqual(wanted.Echoes.Select(Place)) != true;
        HasChanged = EchoesHaveChanged = true;
        echoes = null;
        var taken = await rack.EchoSimulator.ApplyAsync(wanted, ct);
        echoes = (wanted, taken);
        return taken;

        static (Delay, double) Place(Echo echo) => (echo.Delay, echo.PhaseDegrees);
    }

    /// <summary>Whether every instrument has kept its settings since <see cref="Disturbances"/> stood at this count.</summary>
    public async Task<bool> IsUndisturbedAsync(int disturbances, CancellationToken ct)
    {
        foreach (var instrument in rack.Instruments)
        {
            await instrument.VerifyAsync(ct);
        }

        HasChanged = true;
        NeedsLock |= Disturbances != disturbances;
        disturbancesChecked = Disturbances;
        return Disturbances == disturbances;
    }

    /// <summary>Reads again until every instrument has kept its settings all through one reading.</summary>
    public async Task<T> ReadUndisturbedAsync<T>(Func<Task<T>> read, CancellationToken ct)
    {
        for (var tries = 0; tries < MostDisturbedReadings; tries++)
        {
            // Settings that were restored while something else was being set have still cost the receiver its lock.
            var disturbances = Disturbances;
            NeedsLock |= disturbances != disturbancesChecked;
            var value = await Entries.AllowCorrectionAsync(read);
            if (await IsUndisturbedAsync(disturbances, ct))
            {
                return value;
            }
        }

        throw KeepsLosingSettings();
    }

    /// <summary>The same for a series of readings, each of which replaces the one of an earlier try.</summary>
    public Task ReadUndisturbedAsync(Func<Task> read, CancellationToken ct) => ReadUndisturbedAsync(
        async () =>
        {
            await read();
            return true;
        },
        ct);

    static IManualInstrument? DeferManualSettings(IRack rack)
    {
        var manual = rack.Instruments.OfType<IManualInstrument>().FirstOrDefault();
        manual?.DeferSettings();
        return manual;
    }

    Task ApplyManualSettingsAsync(Role reader, CancellationToken ct) => manual?.ApplySettingsAsync(reader, ct) ?? Task.CompletedTask;
}
