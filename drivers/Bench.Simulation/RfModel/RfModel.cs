using Bench.Core;

namespace Bench.Simulation;

/// <summary>Models the cables and the coupler: adds the generator's output and the noise, for the meter and the receiver.</summary>
internal sealed class RfModel(SimulatorSettings settings, IChannelEngine engine, int seed)
{
    const double PullInHz = 100e3;

    readonly double sourceDensity = DensityOf(settings.NoiseLevelAt(seed));
    readonly double receiverDensity = settings.ReceiverNoiseDbm is { } own ? DensityOf(new(own)) : 0;
    readonly double leak = settings.LeakDb is { } loss ? new Db(-loss).ToRatio() : 0;
    readonly NoiseDrift drift = new(settings, RandomStream.Wander.From(seed));
    readonly Acquisition acquisition = new(settings, engine, RandomStream.Locks.From(seed));
    readonly FirstOrderLag? meterLag = settings.MeterTimeConstant > TimeSpan.Zero ? new(settings.MeterTimeConstant) : null;
    readonly List<Change> pending = [];
    GeneratorOutput output = GeneratorOutput.Off;
    GeneratorOutput lastOrdered = GeneratorOutput.Off;
    double attenuationDb = settings.AttenuatorMaxDb;
    double tunedHz;

    /// <summary>The time of the current command.</summary>
    public TimeSpan Now { get; private set; }

    /// <summary>What the receiver has been given.</summary>
    public InputHistory ReceiverInput { get; } = new(engine, settings);

    double NoiseDensity =>
        (output.NoiseDensity + (sourceDensity * (new Db(-attenuationDb).ToRatio() + leak))) * new Db(drift.LevelDb).ToRatio();

    /// <summary>Advances the model to a time, through every change that fell due on the way.</summary>
    public void AdvanceTo(TimeSpan now)
    {
        while (pending.Count > 0 && pending[0].Due <= now)
        {
            var change = pending[0];
            pending.RemoveAt(0);
            DriftTo(change.Due);
            Now = change.Due > Now ? change.Due : Now;
            output = change.Output ?? output;
            attenuationDb = change.AttenuationDb ?? attenuationDb;
            Publish(change.Due, change.Transition);
            change.Action?.Invoke();
        }

        DriftTo(now);
        Now = now > Now ? now : Now;
    }

    /// <summary>Changes the generator's output, and returns the time at which that is complete.</summary>
    public TimeSpan SetOutput(GeneratorOutput next)
    {
        if (next.IsSameAs(lastOrdered))
        {
            return Now;
        }

        lastOrdered = next;
        if (next.HasShapeOf(output))
        {
            return Schedule(new(Now + settings.SettlingTime, Output: next));
        }

        pending.RemoveAll(change => change.Output is not null);
        output = next;
        Publish(Now, Transition.Break);
        return Now;
    }

    /// <summary>Changes the true attenuation, and returns the time at which that is complete.</summary>
    public TimeSpan SetAttenuation(double decibels) => Schedule(new(Now + settings.SettlingTime, AttenuationDb: decibels));

    /// <summary>Makes the receiver lose lock for no reason.</summary>
    public void DropLockAt(TimeSpan time) => Schedule(new(time, Transition: Transition.Dropout));

    /// <summary>Does something at a later time, such as a change at a front panel.</summary>
    public void At(TimeSpan time, Action action) => Schedule(new(time, Action: action));

    /// <summary>Tunes the receiver, which starts its acquisition again.</summary>
    public void Tune(double hertz)
    {
        tunedHz = hertz;
        Publish(Now, Transition.Tuning);
    }

    /// <summary>The power in mW that the meter's sensor shows: what passes the filter, after the sensor's time constant.</summary>
    public double SensedPower() => meterLag?.ValueAt(Now) ?? FilteredPower();

    static double DensityOf(Dbm level) => level.ToMilliwatts() / DvbtMode.Uk.OccupiedBandwidthHz;

    double FilteredPower()
    {
        var mode = output.Mode ?? DvbtMode.Uk;
        var signal = output.Paths.Length == 0 ? 0 : engine.SignalPower(new(mode, output.Paths, 0));
        return (signal * Math.Min(1, settings.MeterFilterMHz * 1e6 / mode.OccupiedBandwidthHz))
            + (NoiseDensity * Math.Min(settings.MeterFilterMHz, settings.NoiseBandwidthMHz) * 1e6);
    }

    TimeSpan Schedule(Change change)
    {
        var index = pending.Count;
        while (index > 0 && pending[index - 1].Due > change.Due)
        {
            index--;
        }

        pending.Insert(index, change);
        return change.Due;
    }

    void DriftTo(TimeSpan time)
    {
        while (drift.StepBefore(time) is { } step)
        {
            Publish(step, Transition.Smooth);
        }
    }

    void Publish(TimeSpan time, Transition transition)
    {
        var channel = output is { Mode: { } mode, Paths.Length: > 0 } && Math.Abs(output.FrequencyHz - tunedHz) <= PullInHz
            ? new ChannelState(mode, output.Paths, (NoiseDensity + receiverDensity) * mode.OccupiedBandwidthHz)
            : null;
        ReceiverInput.Add(time, acquisition.Follow(time, channel, transition), transition);
        meterLag?.SetInput(time, FilteredPower());
    }

    readonly record struct Change(
        TimeSpan Due,
        GeneratorOutput? Output = null,
        double? AttenuationDb = null,
        Transition Transition = Transition.Smooth,
        Action? Action = null);
}
