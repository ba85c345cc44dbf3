namespace Bench.Procedures;

/// <summary>Sets a signal up on the rack: configures the instruments, calibrates with the meter, and probes the echo simulator.</summary>
internal sealed class SignalSetUp(RackControl control, bool usesEchoes)
{
    bool faderWasProbed;

    /// <summary>Ends with RF on and no echo.</summary>
    public async Task RunAsync(PointRequest point, Criterion criterion, CancellationToken ct)
    {
        await control.SetUpAsync(point.Job.Signal, criterion, ct);
        if (control.Meter is { } meter)
        {
            await control.Path.ReadUndisturbedAsync(() => CalibrateAsync(meter, point, ct), ct);
            new Calibrator(control, meter).Judge();
            faderWasProbed = control.SetUp.FaderGain.Rule is not null;
        }
        else
        {
            await control.Path.SetOutputAsync(true, ct);
        }

        if (usesEchoes && control.Rack.EchoSimulator.Holds is null)
        {
            CheckFaderRule();
        }

        await control.Path.SetOwnNoiseAsync(NoisePath.Added, ct);
        if (criterion.CountsFailures)
        {
            await new LostPictureCheck(control.Path).RunAsync(ct);
        }
    }

    async Task CalibrateAsync(MeterReader meter, PointRequest point, CancellationToken ct)
    {
        await new Calibrator(control, meter).CalibrateAsync(ct);
        await control.Path.SetOutputAsync(true, ct);
        if (!usesEchoes || control.SetUp.Calibration.Signal is null)
        {
            return;
        }

        var measuresGain = control.Checks.HasFlag(MethodCheck.FaderGain);
        var probe = new FaderProbe(control, meter);
        if (!faderWasProbed && (measuresGain || control.Rack.EchoSimulator.Holds is null))
        {
            await probe.FindRuleAsync(ct);
        }

        // Now is the time for the first point's probe: it would otherwise come between the reference and the echoes.
        if (measuresGain && point.Knob == Knob.Attenuation)
        {
            await probe.MeasureAsync(point.Echoes, ct);
        }

        // The receiver can begin to lock while the instruments' settings are checked.
        await control.Path.SetEchoesAsync(EchoProfile.None, ct);
    }

    void CheckFaderRule()
    {
        if (control.SetUp.FaderGain.Rule is not { } rule)
        {
            throw new MeasurementException(
                "The power meter does not see the signal, so it cannot show which level the echo simulator holds.",
                "Check the signal's level and the cabling, or set Rack:EchoSimulator:Holds to direct or total.");
        }

        if (!rule.IsNearStandard && !control.Checks.HasFlag(MethodCheck.FaderGain))
        {
            throw new MeasurementException(
                $"A 0 dB echo changed the C/N by {new Db(rule.RiseDb)}, so the echo simulator holds neither the direct path nor the total.",
                "Set Search:Checks to auto, so that its gain is measured for each echo profile.");
        }
    }
}
