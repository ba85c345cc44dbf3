namespace Bench.Procedures;

/// <summary>The rack's signal path. It knows what has changed since the last reading, and so what the next one must wait for.</summary>
internal sealed class Chain(IRack rack, Recorder recorder, TimeSpan lockTimeout)
{
    const int MostDisturbedReadings = 10;

    static readonly TimeSpan LockPoll = TimeSpan.FromMilliseconds(20);
    static readonly TimeSpan CleanGate = TimeSpan.FromSeconds(2);
    static readonly TimeSpan AcquisitionTime = TimeSpan.FromSeconds(5);

    Attenuation? attenuation;
    (EchoProfile Asked, EchoProfile Taken)? echoes;
    bool changed = true;
    bool mayBeAcquiring = true;
    int disturbancesChecked;

    public IRack Rack => rack;

    /// <summary>Whether the instruments are checked after each reading of the receiver, which costs time, or only after a search.</summary>
    public bool IsWary { get; set; }

    public int Disturbances => rack.Instruments.Sum(instrument => instrument.Disturbances);

    public static MeasurementException KeepsLosingSettings() =>
        new("The instruments keep losing their settings.", "Check their power, and that no other program drives them.");

    /// <summary>Sets every instrument up for a signal, with no echo and the noise at its least. RF stays off.</summary>
    public async Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        (attenuation, echoes) = (null, null);
        await rack.Modulator.ConfigureAsync(signal, ct);
        if (rack.NoiseAttenuator is INoiseGenerator generator)
        {
            await generator.ConfigureAsync(signal, ct);
        }

        await SetAttenuationAsync(rack.NoiseAttenuator.Range.Max.Decibels, ct);
        await SetEchoesAsync(EchoProfile.None, ct);
        await (rack.PowerMeter?.ConfigureAsync(signal, ct) ?? Task.CompletedTask);
        await rack.Receiver.TuneAsync(signal, ct);
    }

    /// <summary>Chooses what reaches the coupler. An outside noise source has no switch: its attenuator alone turns it down.</summary>
    public async Task SendAsync(NoisePath path, CancellationToken ct)
    {
        var generator = rack.NoiseAttenuator as INoiseGenerator;
        await (generator?.SetPathAsync(path, ct) ?? Task.CompletedTask);
        await SetOutputAsync(generator is not null || path != NoisePath.Alone, ct);
    }

    public Task SetOutputAsync(bool on, CancellationToken ct)
    {
        (changed, mayBeAcquiring) = (true, true);
        return rack.Modulator.SetOutputAsync(on, ct);
    }

    /// <returns>The setting that was taken.</returns>
    public async Task<double> SetAttenuationAsync(double decibels, CancellationToken ct)
    {
        var wanted = rack.NoiseAttenuator.Range.Nearest(decibels);
        if (wanted != attenuation)
        {
            (attenuation, changed) = (null, true);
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

        mayBeAcquiring |= echoes?.Asked.Echoes.Select(Place).SequenceEqual(wanted.Echoes.Select(Place)) != true;
        (echoes, changed) = (null, true);
        var taken = await rack.EchoSimulator.ApplyAsync(wanted, ct);
        echoes = (wanted, taken);
        return taken;

        static (Delay, double) Place(Echo echo) => (echo.Delay, echo.PhaseDegrees);
    }

    /// <summary>Takes and records one reading. Lock comes first: without it, whatever BER the receiver shows means nothing.</summary>
    public async Task<Reading> ReadAsync(TimeSpan gate, double? echoLevelDb, CancellationToken ct)
    {
        gate = gate > rack.Receiver.ShortestGate ? gate : rack.Receiver.ShortestGate;
        var sample = await (IsWary ? UndisturbedAsync(() => SampleAsync(gate, ct), ct) : SampleAsync(gate, ct));
        var setting = attenuation ?? throw new InvalidOperationException("The attenuator must be set before a reading.");
        return recorder.Add(
            new Reading(recorder.Now, setting.Decibels, gate.TotalSeconds, sample.Ber, sample.Errors, sample.Bits, echoLevelDb));
    }

    public async Task<Dbm> ReadPowerAsync(IPowerMeter meter, MeterView view, CancellationToken ct)
    {
        var power = await UndisturbedAsync(() => meter.ReadAsync(ct), ct);
        var isNoise = view is MeterView.Noise or MeterView.ProbeNoise or MeterView.NoiseStep;
        recorder.Add(new PowerReading(recorder.Now, view, power.Value, isNoise ? attenuation?.Decibels : null));
        return power;
    }

    /// <summary>
    /// Lets the receiver find the signal while there is no noise: many hold a lock at the threshold that they cannot gain there.
    /// </summary>
    public async Task AcquireAsync(CancellationToken ct) => mayBeAcquiring = !await WaitForLockAsync(lockTimeout, ct);

    /// <summary>Takes the signal away for 5 s, and gives the receiver 5 s to find it again.</summary>
    public async Task<bool> AcquiresAsync(CancellationToken ct)
    {
        await SetOutputAsync(false, ct);
        await Task.Delay(AcquisitionTime, rack.Clock, ct);
        await SetOutputAsync(true, ct);
        var start = recorder.Now;
        return await WaitForLockAsync(AcquisitionTime, ct) && recorder.Now - start <= AcquisitionTime.TotalSeconds;
    }

    /// <summary>Whether the receiver works at all: with no echo and the least noise.</summary>
    public async Task<bool> LocksOnCleanSignalAsync(CancellationToken ct)
    {
        await SetAttenuationAsync(rack.NoiseAttenuator.Range.Max.Decibels, ct);
        await SetEchoesAsync(EchoProfile.None, ct);

        // A moment of lock is not enough: a receiver that keeps losing it, or whose BER has stuck, shows that much.
        var gate = TimeSpan.FromTicks(Math.Max(CleanGate.Ticks, rack.Receiver.ShortestGate.Ticks));
        return await WaitForLockAsync(3 * lockTimeout, ct) && (await SampleAsync(gate, ct)).Ber < DvbtMode.ReferenceBer;
    }

    /// <summary>Whether every instrument has kept its settings since <see cref="Disturbances"/> stood at this count.</summary>
    public async Task<bool> IsUndisturbedAsync(int disturbances, CancellationToken ct)
    {
        foreach (var instrument in rack.Instruments)
        {
            await instrument.VerifyAsync(ct);
        }

        changed = true;
        mayBeAcquiring |= Disturbances != disturbances;
        disturbancesChecked = Disturbances;
        return Disturbances == disturbances;
    }

    async Task<BerSample> SampleAsync(TimeSpan gate, CancellationToken ct)
    {
        var sample = !mayBeAcquiring || await WaitForLockAsync(lockTimeout, ct)
            ? await rack.Receiver.MeasureAsync(gate, changed || mayBeAcquiring, ct)
            : BerSample.Unlocked;
        (changed, mayBeAcquiring) = (false, sample.Ber is null);
        return sample;
    }

    /// <summary>Reads again until every instrument has kept its settings all through one reading.</summary>
    async Task<T> UndisturbedAsync<T>(Func<Task<T>> read, CancellationToken ct)
    {
        for (var tries = 0; tries < MostDisturbedReadings; tries++)
        {
            // A loss that was mended while something was being set has still cost the receiver its lock.
            var disturbances = Disturbances;
            mayBeAcquiring |= disturbances != disturbancesChecked;
            var value = await read();
            if (await IsUndisturbedAsync(disturbances, ct))
            {
                return value;
            }
        }

        throw KeepsLosingSettings();
    }

    async Task<bool> WaitForLockAsync(TimeSpan timeout, CancellationToken ct)
    {
        // Counting the polls lets a replay make the same ones. The clock is only for a receiver that is slow to answer.
        var giveUp = recorder.Now + (2 * timeout.TotalSeconds);
        for (var polls = timeout / LockPoll; !await rack.Receiver.IsLockedAsync(ct); polls--)
        {
            if (polls <= 0 || recorder.Now > giveUp)
            {
                return false;
            }

            await Task.Delay(LockPoll, rack.Clock, ct);
        }

        return true;
    }
}
