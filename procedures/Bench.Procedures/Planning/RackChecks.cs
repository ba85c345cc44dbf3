namespace Bench.Procedures;

/// <summary>Compares a whole plan with what the rack can do, before RF goes on. Sends nothing.</summary>
internal static class RackChecks
{
    static readonly Attenuation CoarsestGoodStep = Attenuation.FromDecibels(0.25);

    /// <returns>Warnings about what the rack can do only roughly.</returns>
    public static List<string> Check(IRack rack, MethodSettings settings, Plan plan, IEnumerable<PlannedPoint> points, bool usesEchoes)
    {
        CheckRanges(rack, plan.Jobs.Select(job => job.Signal), points.Select(point => point.Echoes));
        plan.Jobs.Select(job => CriterionOf(job, settings, rack)).Distinct().ToList().ForEach(criterion => CheckCriterion(rack, criterion));
        if (usesEchoes && rack.EchoSimulator.Holds is null)
        {
            CheckHeldLevelCanBeMeasured(rack);
        }

        var measuresCn = rack.PowerMeter is not null || rack.NoiseAttenuator is INoiseGenerator;
        if (!measuresCn && settings.Model.CnRefDb is null && plan.Jobs.Any(job => job.MaxCn is not null))
        {
            throw new InputException(
                "A limit on C/N cannot be judged with neither a power meter nor a generator's own C/N.",
                "Add a meter, give --cn-ref, or limit the END instead.");
        }

        if (settings.Budget.MeasureNoiseStep && (rack.PowerMeter is null || rack.NoiseAttenuator is INoiseGenerator))
        {
            throw new InputException(
                "Budget:MeasureNoiseStep needs a power meter, and a noise source with its own attenuator.", "Switch it off.");
        }

        List<string> warnings = [];
        if (rack.NoiseAttenuator.Range.Step.Hundredths > CoarsestGoodStep.Hundredths)
        {
            warnings.Add($"The attenuator's steps are {rack.NoiseAttenuator.Range.Step}, "
                + "so the thresholds depend on the shape of the BER curve between them.");
        }

        var instrumentTerm = settings.Budget.MeasureNoiseStep ? settings.Budget.MeterDb : settings.Budget.AttenuatorDb;
        var isMadeInSoftware = rack.NoiseAttenuator is INoiseGenerator { ConverterFloor: not null };
        if (instrumentTerm == 0 && !isMadeInSoftware && !rack.Instruments.Any(instrument => instrument.Info.Simulated))
        {
            warnings.Add("The uncertainty leaves out the instruments' own errors. "
                + "Give Budget:AttenuatorDb and Budget:MeterDb from their data sheets.");
        }

        return warnings;
    }

    /// <summary>
    /// What can be told of a job before the rack is reached. How many echoes fit together depends on the options that it reports.
    /// </summary>
    public static void CheckUnconnected(IRack rack, Job job)
    {
        var echoes = PlanChecks.BuiltIn.ProcedureOf(job).Plan(job).SelectMany(point => point.Echoes.Echoes);
        CheckRanges(rack, [job.Signal], echoes.Distinct().Select(echo => EchoProfile.Of(echo)));
    }

    /// <summary>The job's own criterion, or the settings', or the receiver's default.</summary>
    public static Criterion CriterionOf(Job job, MethodSettings settings, IRack rack) =>
        job.Criterion ?? settings.Search.Criterion ?? Criterion.DefaultFor(rack.Receiver.Outputs);

    static void CheckHeldLevelCanBeMeasured(IRack rack)
    {
        if (rack.PowerMeter is null)
        {
            throw new InputException(
                "With no power meter, Bench cannot find out which level the echo simulator holds, and a wrong guess would falsify the END.",
                "Set Rack:EchoSimulator:Holds to direct or total.");
        }

        rack.EchoSimulator.Check(FaderProbe.ZeroDbEcho);
    }

    public static void CheckCriterion(IRack rack, Criterion criterion)
    {
        var outputs = rack.Receiver.Outputs;
        if ((outputs & criterion.Needs) == 0)
        {
            throw new InputException(
                $"The criterion '{criterion}' needs the {criterion.Quantity}, which this receiver does not give.",
                $"Use --criterion {Criterion.DefaultFor(outputs)}, or give the receiver's query for it under Rack:Receiver:Commands.");
        }
    }

    static void CheckRanges(IRack rack, IEnumerable<Signal> signals, IEnumerable<EchoProfile> profiles)
    {
        try
        {
            signals.Distinct().ToList().ForEach(rack.Modulator.Check);
            profiles.Distinct().ToList().ForEach(rack.EchoSimulator.Check);
        }
        catch (InstrumentException beyondRange)
        {
            // No instrument has failed: it is the request that must change.
            throw new InputException($"{beyondRange.Who}\n  cause: {beyondRange.Cause}", beyondRange.Remedy, beyondRange);
        }
    }
}
