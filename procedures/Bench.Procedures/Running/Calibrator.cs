using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>
/// Takes the meter's readings for a set-up: its floor, the signal alone, the noise alone, and the probe of the echo simulator.
/// </summary>
internal sealed class Calibrator(Chain chain, IPowerMeter meter, Recorder recorder)
{
    const double ClearOfFloorDb = 15;
    const double MostCnErrorDb = 1.5;
    const int StepReadings = 4;
    static readonly Delay ProbeDelay = new(15);

    AttenuationRange Range => chain.Rack.NoiseAttenuator.Range;

    /// <summary>Long enough that its ripples average out across the meter's filter, and short enough for any fader.</summary>
    public static EchoProfile ProbeEcho { get; } = EchoProfile.Of(new Echo(ProbeDelay, default));

    /// <summary>Begins with RF off, no echo and the least noise, as <see cref="Chain.ConfigureAsync"/> leaves them.</summary>
    public async Task CalibrateAsync(SetUpRecord setUp, bool probe, CancellationToken ct)
    {
        var floor = await chain.ReadPowerAsync(meter, MeterView.Floor, ct);
        await chain.SendAsync(NoisePath.Off, ct);
        var signal = await chain.ReadPowerAsync(meter, MeterView.Signal, ct);
        await chain.SendAsync(NoisePath.Alone, ct);
        var noiseSettingDb = await RaiseNoiseAsync(floor, signal, ct);
        if (setUp.Calibration.CnAtNoAttenuation is null)
        {
            var weak = (signal - floor).Value < Calibration.LeastMarginDb ? "signal" : "noise";
            var cause = $"The power meter does not see the {weak} above its floor of {floor}, at {setUp.Signal}.";
            var remedy = $"Check the {weak}'s level and cabling; 'bench check' tries the chain.";
            recorder.Notice(NoticeKind.Warning, probe ? throw new MeasurementException(cause, remedy) : $"{cause} {remedy}");
        }
        else if (setUp.SetUp.NoiseIsCn && setUp.Calibration.CnAtNoAttenuation is { Value: > MostCnErrorDb or < -MostCnErrorDb } error)
        {
            // No source says that a generator's "noise only" keeps the level that the noise has beside the signal.
            throw new MeasurementException(
                $"The meter's C/N differs from the generator's own by {error}, so C/N_REF cannot be trusted.",
                "Check Rack:PowerMeter:NoiseBandwidthMHz, or set Rack:PowerMeter:Driver to none, which takes the generator's figure.");
        }
        else if (probe)
        {
            await ProbeAsync(setUp.Calibration, noiseSettingDb, ct);
        }

        await chain.SetAttenuationAsync(Range.Max.Decibels, ct);
    }

    /// <summary>Reads the noise alone at each setting, so that the attenuator's own steps need not be trusted.</summary>
    public async Task ReadNoiseStepsAsync(IEnumerable<double> settingsDb, CancellationToken ct)
    {
        await chain.SendAsync(NoisePath.Alone, ct);
        foreach (var settingDb in settingsDb)
        {
            await chain.SetAttenuationAsync(settingDb, ct);
            for (var i = 0; i < StepReadings; i++)
            {
                await chain.ReadPowerAsync(meter, MeterView.NoiseStep, ct);
            }
        }

        await chain.SendAsync(NoisePath.Added, ct);
    }

    /// <summary>
    /// The noise at the threshold can lie near the floor, so it is read about as strong as the signal, and never much stronger.
    /// </summary>
    async Task<double> RaiseNoiseAsync(Dbm floor, Dbm signal, CancellationToken ct)
    {
        var wanted = new Dbm(Math.Max(signal.Value, floor.Value + ClearOfFloorDb));
        var (settingDb, noise) = (Range.Max.Decibels, floor);
        while (settingDb > Range.Min.Decibels && (wanted - noise).Value > Math.Max(Calibration.LeastMarginDb, Range.Step.Decibels))
        {
            settingDb = await chain.SetAttenuationAsync(settingDb - (wanted - noise).Value, ct);
            noise = await chain.ReadPowerAsync(meter, MeterView.Noise, ct);
        }

        return settingDb;
    }

    async Task ProbeAsync(Calibration calibration, double noiseSettingDb, CancellationToken ct)
    {
        await chain.SetEchoesAsync(ProbeEcho, ct);
        await chain.SetAttenuationAsync(noiseSettingDb, ct);
        await chain.ReadPowerAsync(meter, MeterView.ProbeNoise, ct);
        await chain.SetAttenuationAsync(Range.Max.Decibels, ct);
        await chain.SendAsync(NoisePath.Off, ct);
        await chain.ReadPowerAsync(meter, MeterView.ProbeSignal, ct);
        await chain.SetEchoesAsync(EchoProfile.None, ct);
        if (calibration.Holds is null)
        {
            throw new MeasurementException(
                Invariant($"A 0 dB echo changed the C/N by {calibration.ProbeRise?.ToString() ?? "more than the meter can show"}. ")
                + "It should rise by 3 dB if the echo simulator holds the direct path, or not at all if it holds the total power.",
                "Give the fader a fixed insertion loss and check that it does not clip, "
                + "or set Rack:EchoSimulator:Holds to direct or total.");
        }
    }
}
