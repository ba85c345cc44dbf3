using Bench.Procedures;
using static System.FormattableString;

namespace Bench.Cli;

/// <summary>The part of <c>bench check</c> that needs a meter: the calibration of a run, with each reading judged.</summary>
internal sealed class MeterTrial(Chain chain, Recorder recorder, List<Observation> observations, Action<CheckStep> report)
{
    public const string HeldLevelStep = "Echo simulator's held level";
    const double NoiseStepDb = 5;
    const double MostStepErrorDb = 0.5;
    const double MostCnErrorDb = 1.5;

    public async Task RunAsync(IPowerMeter meter, SetUpRecord setUp, CancellationToken ct)
    {
        var calibrator = new Calibrator(chain, meter, recorder);
        string? probeRemedy = null;
        try
        {
            await calibrator.CalibrateAsync(setUp, probe: true, ct);
        }
        catch (MeasurementException error)
        {
            // The readings that it took say more exactly what is wrong.
            probeRemedy = error.Remedy;
        }

        var (floor, signal) = (Last(MeterView.Floor)!.PowerDbm, Last(MeterView.Signal)!.PowerDbm);
        var seesSignal = signal >= floor + Calibration.LeastMarginDb;
        report(CheckStep.Of("Signal at the meter", AboveFloor(signal, floor), seesSignal ? null
            : "If the receiver locks, check the cable from the coupler to the meter, that the filter is on this channel, "
            + "and Signal:LevelDbm. If it does not, check the cable from the modulator to the coupler."));
        report(await TryNoiseAsync(calibrator, setUp, floor, ct));
        report(JudgeProbe(setUp, probeRemedy));
    }

    static string AboveFloor(double dbm, double floor) =>
        $"{Numbers.Format(dbm, "0.0")} dBm, {Numbers.Format(dbm - floor, "0.0")} dB above the floor";

    static CheckStep JudgeProbe(SetUpRecord setUp, string? remedy)
    {
        var (given, found) = (setUp.SetUp.Holds, setUp.Calibration.Holds);
        if (setUp.Calibration.ProbeRise is not { } rise)
        {
            return new(HeldLevelStep, CheckResult.Skipped, "the meter must see both the signal and the noise");
        }

        var seen = $"{found?.Keyword() ?? "neither"}: a 0 dB echo raises the C/N by {Numbers.Format(rise.Value, "0.0")} dB";
        return found is null ? CheckStep.Of(HeldLevelStep, seen, remedy, given is null ? CheckResult.Failed : CheckResult.Warning)
            : CheckStep.Of(HeldLevelStep, seen, (given ?? found) == found ? null
                : $"Rack:EchoSimulator:Holds is {given!.Value.Keyword()}, which would falsify the END. Set it to auto.");
    }

    PowerReading? Last(MeterView view) => observations.OfType<PowerReading>().LastOrDefault(reading => reading.View == view);

    async Task<CheckStep> TryNoiseAsync(Calibrator calibrator, SetUpRecord setUp, double floor, CancellationToken ct)
    {
        const string Name = "Noise at the meter";
        var isOwn = setUp.SetUp.NoiseIsCn;
        if (Last(MeterView.Noise) is not { AttenuationDb: { } settingDb } noise || noise.PowerDbm < floor + Calibration.LeastMarginDb)
        {
            return CheckStep.Of(Name, "none above the floor, even at the least attenuation", isOwn
                ? "Check the cables from the modulator to the meter."
                : "Check that the noise source is on, and its cables to the attenuator and from there to the coupler.");
        }

        if (isOwn && setUp.Calibration.CnAtNoAttenuation is { } error && Math.Abs(error.Value) > MostCnErrorDb)
        {
            return CheckStep.Of(
                Name,
                $"the meter's C/N is {Numbers.Format(error.Value, "+0.0;-0.0")} dB from the generator's",
                "Check the meter's filter, or give Rack:PowerMeter:NoiseBandwidthMHz. A generator that changes its noise's level "
                + "when it sends the noise alone cannot be checked by a meter: set the meter's Driver to none.");
        }

        await calibrator.ReadNoiseStepsAsync([settingDb + NoiseStepDb], ct);
        var lower = Last(MeterView.NoiseStep)!;
        var (askedDb, errorDb) = (lower.AttenuationDb - settingDb, setUp.Calibration.AttenuatorErrorDb(lower));
        var seen = Invariant($"{AboveFloor(noise.PowerDbm, floor)}; a step of {askedDb:0.0#} dB ")
            + (askedDb + errorDb is { } fallDb ? $"lowers it by {Numbers.Format(fallDb, "0.00")} dB" : "takes it down to the floor");
        return errorDb is null ? CheckStep.Of(Name, seen, "The noise is weak for this meter. Use a stronger source.", CheckResult.Warning)
            : CheckStep.Of(Name, seen, Math.Abs(errorDb.Value) <= MostStepErrorDb ? null
                : "Check that the noise goes through this attenuator, that none leaks round it, and the meter's zero.");
    }
}
