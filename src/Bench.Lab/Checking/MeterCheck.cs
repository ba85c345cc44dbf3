using Bench.Procedures;
using static System.FormattableString;

namespace Bench.Lab;

/// <summary>The part of <c>bench check</c> that needs a meter: the calibration of a run, with each reading judged.</summary>
internal sealed class MeterCheck(RackControl control, MeterReader meter, Action<CheckStep> report)
{
    public const string HeldLevelStep = "Echo simulator's held level";
    const string NoiseStep = "Noise at the meter";
    const double NoiseStepDb = 5;
    const double MostStepErrorDb = 0.5;

    Calibration Calibration => control.SetUp.Calibration;

    /// <summary>Ends with RF on.</summary>
    public async Task RunAsync(CancellationToken ct)
    {
        await new Calibrator(control, meter).CalibrateAsync(ct);
        report(JudgeSignal());
        report(await TryNoiseAsync(ct));
        await control.Path.SetLeastNoiseAsync(ct);
        await control.Path.SetOutputAsync(true, ct);
        if (Calibration.Signal is not null)
        {
            await new FaderProbe(control, meter).FindRuleAsync(ct);
            await control.Path.SetEchoesAsync(EchoProfile.None, ct);
        }

        report(JudgeHeldLevel());
    }

    CheckStep JudgeSignal()
    {
        const string Name = "Signal at the meter";
        if (Calibration.Signal is { } signal)
        {
            return new(Name, CheckResult.Ok, AboveFloor(signal.Value));
        }

        return CheckStep.Of(
            Name,
            "none above the floor",
            "If the receiver locks, check the cable from the coupler to the meter, that the filter is on this channel, "
            + "and Signal:LevelDbm. If it does not, check the cable from the modulator to the coupler.");
    }

    string AboveFloor(double watts)
    {
        var floorWatts = Math.Max(Math.Abs(Calibration.Floor.Value), Calibration.Floor.Sigma);
        var level = $"{Numbers.Format(Dbm.FromMilliwatts(watts * 1e3).Value, "0.0")} dBm";
        return floorWatts > 0 ? $"{level}, {Numbers.Format(Db.FromRatio(watts / floorWatts).Value, "0.0")} dB above the floor" : level;
    }

    CheckStep JudgeHeldLevel()
    {
        if (control.SetUp.FaderGain.Rule is not { } rule)
        {
            return new(HeldLevelStep, CheckResult.Skipped, "the meter must see the signal");
        }

        var name = rule.IsNearStandard ? rule.Nearest.Keyword() : "neither";
        var seen = $"{name}: a 0 dB echo raises the C/N by {Numbers.Format(rule.RiseDb, "0.0")} dB";
        if (control.SetUp.SetUp.Holds is { } given && given != rule.Nearest)
        {
            return CheckStep.Of(HeldLevelStep, seen, $"Rack:EchoSimulator:Holds is {given.Keyword()}, which is wrong. Set it to auto.");
        }

        var remedy = rule.IsStandard ? null : "Keep Search:Checks at auto, so that a run measures the gain with each profile.";
        return CheckStep.Of(HeldLevelStep, seen, remedy, CheckResult.Warning);
    }

    async Task<CheckStep> TryNoiseAsync(CancellationToken ct)
    {
        if (Calibration.Signal is null)
        {
            return new(NoiseStep, CheckResult.Skipped, "the meter must see the signal first");
        }

        if (control.SetUp.SetUp.NoiseIsCn)
        {
            return JudgeOwnNoise();
        }

        if (Calibration.Noise?.AttenuationDb is not { } settingDb)
        {
            return CheckStep.Of(
                NoiseStep,
                "none above the floor, even at the least attenuation",
                "Check that the noise source is on, and its cables to the attenuator and from there to the coupler.");
        }

        var lowerDb = await control.Path.SetAttenuationAsync(settingDb + NoiseStepDb, ct);
        await meter.ReadAsync(MeterView.StepCheck, new(MeterTarget.Fine, Calibration.Floor.Value), ct);
        var seen = Invariant($"{AboveFloor(Calibration.NoiseWattsAt(settingDb))}; a step of {lowerDb - settingDb:0.0#} dB ");
        if (control.SetUp.AttenuatorErrors.Near(lowerDb) is not { } error)
        {
            const string Remedy = "The noise is weak for this meter. Use a stronger source.";
            return CheckStep.Of(NoiseStep, seen + "takes it down to the floor", Remedy, CheckResult.Warning);
        }

        seen += $"lowers it by {Numbers.Format(lowerDb - settingDb + error.ErrorDb, "0.00")} dB";
        return CheckStep.Of(NoiseStep, seen, Math.Abs(error.ErrorDb) <= MostStepErrorDb ? null
            : "Check that the noise goes through this attenuator, that none leaks round it, and the meter's zero.");
    }

    CheckStep JudgeOwnNoise()
    {
        if (Calibration.CnAtNoAttenuation is not { Value: var errorDb })
        {
            return CheckStep.Of(NoiseStep, "none is added to the signal", "Check that the generator has its noise option.");
        }

        var seen = $"the meter's C/N is {Numbers.Format(errorDb, "+0.0;-0.0;0.0")} dB from the generator's";
        return CheckStep.Of(NoiseStep, seen, Math.Abs(errorDb) <= Calibrator.MostCnErrorDb ? null
            : "Check the meter's filter, or give Rack:PowerMeter:NoiseBandwidthMHz. A generator that changes the signal's level "
            + "when it adds noise cannot be checked by a meter: set the meter's Driver to none.");
    }
}
