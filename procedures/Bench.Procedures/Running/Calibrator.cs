namespace Bench.Procedures;

/// <summary>Takes the meter's readings for C/N_REF: its floor, the signal alone, and the noise at about the signal's level.</summary>
internal sealed class Calibrator(RackControl control, MeterReader meter)
{
    public const double MostCnErrorDb = 1.5;

    const double LongestStepDb = 30;
    const double NearEnoughDb = 3;
    const double RoughError = 0.03;

    // The cables and the filter may lose this much. The floor is read again if they lose more.
    const double UsualLossDb = 15;

    // No noise source on a bench gives more than a watt. With more attenuation than that needs, there is nothing to look for.
    const double StrongestNoiseDbm = 30;

    readonly SignalPath path = control.Path;

    Calibration Calibration => control.SetUp.Calibration;

    /// <summary>RF may be on or off afterwards, with no echo and the least noise.</summary>
    public async Task CalibrateAsync(CancellationToken ct)
    {
        await path.SetOutputAsync(false, ct);
        await path.SetLeastNoiseAsync(ct);

        // A calibration that is repeated may have been broken off with the probe's echoes on.
        await path.SetEchoesAsync(EchoProfile.None, ct);
        var expectedWatts = (path.Signal.Level + new Db(-UsualLossDb)).ToMilliwatts() / 1e3;
        var floor = await meter.ReadAsync(MeterView.Floor, new(MeterTarget.Fine, LeastScaleWatts: expectedWatts), ct);
        await path.SetOwnNoiseAsync(NoisePath.Off, ct);
        await path.SetOutputAsync(true, ct);
        var signal = await meter.ReadAsync(MeterView.Signal, new(MeterTarget.Fine, floor.InWatts()), ct);
        if (Calibration.Signal is not { } seen)
        {
            return;
        }

        if (control.SetUp.SetUp.NoiseIsCn)
        {
            await ReadOwnNoiseAsync(MeterView.SignalAndNoise, signal, ct);
            return;
        }

        await path.SetOutputAsync(false, ct);
        if (meter.Lags || Calibration.Floor.Sigma > 2 * MeterTarget.Fine * seen.Value)
        {
            floor = await meter.ReadAsync(MeterView.Floor, new(MeterTarget.Fine, LeastScaleWatts: seen.Value), ct);
        }

        await RaiseNoiseAsync(floor.InWatts(), seen.Value, ct);
        await path.SetLeastNoiseAsync(ct);
    }

    /// <summary>Says so if the calibration gives no C/N.</summary>
    /// <exception cref="MeasurementException">The meter and a generator's own C/N disagree.</exception>
    public void Judge()
    {
        if (Calibration.CnAtNoAttenuation is not { } cn)
        {
            var weak = Calibration.Signal is null ? "signal" : "noise";
            control.Recorder.Notice(
                NoticeKind.Warning,
                $"The power meter does not see the {weak} above its floor, at {path.Signal}. "
                + $"Check the {weak}'s level and cabling; 'bench check' tries the signal path.");
        }
        else if (control.SetUp.SetUp.NoiseIsCn && Math.Abs(cn.Value) > MostCnErrorDb)
        {
            throw new MeasurementException(
                $"The power meter's C/N differs from the generator's own by {new Db(cn.Value)}, so C/N_REF cannot be trusted.",
                "Check the meter's filter or Rack:PowerMeter:NoiseBandwidthMHz, and that the generator keeps the signal's level "
                + "when it adds noise. Or set Rack:PowerMeter:Driver to none, which takes the generator's figure.");
        }
    }

    /// <summary>
    /// Reads a generator's signal with its own noise at a C/N of 0 dB, and switches the noise off again.
    /// In "noise only" a generator's noise need not follow the C/N, so that mode is never used.
    /// </summary>
    public async Task ReadOwnNoiseAsync(MeterView view, PowerReading signal, CancellationToken ct)
    {
        await path.SetOwnNoiseAsync(NoisePath.Added, ct);
        await path.SetAttenuationAsync(0, ct);
        await meter.ReadAsync(view, new(MeterTarget.Fine, signal.InWatts()), ct, signal.Echoes);
        await path.SetLeastNoiseAsync(ct);
        await path.SetOwnNoiseAsync(NoisePath.Off, ct);
    }

    /// <summary>
    /// The noise at the threshold can lie near the floor, so it is read about as strong as the signal.
    /// Each step assumes that the noise is already as strong as the last reading allows, so it never passes the signal by much.
    /// </summary>
    async Task RaiseNoiseAsync(double floorWatts, double signalWatts, CancellationToken ct)
    {
        var range = path.AttenuationRange;
        var rough = new MeterTarget(RoughError, floorWatts, signalWatts) { AcceptsAlone = _ => true };
        var strongestDb = StrongestNoiseDbm - path.Signal.Level.Value;
        var settingDb = Math.Min(range.Max.Decibels, strongestDb + LongestStepDb);
        var mostNoiseWatts = settingDb < range.Max.Decibels
            ? signalWatts / new Db(LongestStepDb).ToRatio()
            : Math.Max(Math.Abs(floorWatts), 3 * Calibration.Floor.Sigma);
        var noiseIsSeen = false;
        while (settingDb > range.Min.Decibels)
        {
            var roomDb = Db.FromRatio(signalWatts / mostNoiseWatts).Value;
            var stepDb = Math.Clamp(roomDb, range.Step.Decibels, Math.Max(range.Step.Decibels, LongestStepDb));
            settingDb = await path.SetAttenuationAsync(settingDb - stepDb, ct);
            var isLast = (noiseIsSeen && roomDb <= LongestStepDb) || settingDb == range.Min.Decibels;
            var expectedWatts = floorWatts + Calibration.NoiseWattsAt(settingDb);
            var fine = new MeterTarget(MeterTarget.Fine, floorWatts, signalWatts / 4)
            {
                AcceptsAlone = watts => Math.Abs((watts / expectedWatts) - 1) < RoughError,
            };
            var reading = await meter.ReadAsync(MeterView.Noise, isLast ? fine : rough, ct);
            var noiseWatts = reading.InWatts() - floorWatts;
            if (noiseWatts >= signalWatts / new Db(NearEnoughDb).ToRatio())
            {
                // An operator gives one figure, however well it is wanted.
                if (!isLast && !meter.IsManual)
                {
                    await meter.ReadAsync(MeterView.Noise, new(MeterTarget.Fine, floorWatts), ct);
                }

                return;
            }

            var doubtWatts = Math.Max(Math.Abs(floorWatts) / 4, 3 * control.Recorder.Record.MeterScatter.Of(reading).Sigma);
            noiseIsSeen = noiseWatts > doubtWatts;
            mostNoiseWatts = Math.Max(noiseWatts, doubtWatts);
        }
    }
}
