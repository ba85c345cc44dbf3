using Bench.Core;

namespace Bench.Simulation;

/// <summary>The cables and the coupler: joins the generator and the attenuated noise, for the meter and the receiver.</summary>
internal sealed class RfChain(SimulatorSettings settings, IChannelEngine engine, Random random)
{
    const double DriftStepDb = 0.001;
    const double PullInHz = 100e3;

    readonly double sourceDensity =
        new Dbm(settings.NoiseLevelDbm + (settings.NoiseSpreadDb * ((2 * random.NextDouble()) - 1))).ToMilliwatts()
        / DvbtMode.Uk.OccupiedBandwidthHz;

    readonly List<Change> pending = [];
    GeneratorOutput output = GeneratorOutput.Off;
    GeneratorOutput lastOrdered = GeneratorOutput.Off;
    double attenuationDb = settings.AttenuatorMaxDb;
    double tunedHz;
    long driftSteps;

    /// <summary>The time of the command in hand.</summary>
    public TimeSpan Now { get; private set; }

    /// <summary>What the receiver has been given.</summary>
    public Reception Reception { get; } = new(engine, settings.LockTime);

    double NoiseDensity =>
        (output.NoiseDensity + (sourceDensity * new Db(-attenuationDb).ToRatio()))
        * new Db(Math.CopySign(driftSteps * DriftStepDb, settings.DriftDbPerHour)).ToRatio();

    /// <summary>Brings the chain up to a time, through every change that fell due on the way.</summary>
    public void AdvanceTo(TimeSpan now)
    {
        while (pending.Count > 0 && pending[0].Due <= now)
        {
            var change = pending[0];
            pending.RemoveAt(0);
            DriftTo(change.Due);
            (output, attenuationDb) = (change.Output ?? output, change.AttenuationDb ?? attenuationDb);
            Publish(change.Due, change.Transition);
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

    /// <summary>Tunes the receiver, which starts its acquisition again.</summary>
    public void Tune(double hertz)
    {
        tunedHz = hertz;
        Publish(Now, Transition.Break);
    }

    /// <summary>The power in mW that passes the meter's filter.</summary>
    public double FilteredPower()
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

    // Drift comes in steps far finer than any result, so that the channel is constant between changes.
    void DriftTo(TimeSpan time)
    {
        var stepHours = DriftStepDb / Math.Abs(settings.DriftDbPerHour);
        while ((driftSteps + 1) * stepHours <= time.TotalHours)
        {
            Publish(TimeSpan.FromHours(++driftSteps * stepHours), Transition.Smooth);
        }
    }

    void Publish(TimeSpan time, Transition transition)
    {
        var channel = output is { Mode: { } mode, Paths.Length: > 0 } && Math.Abs(output.FrequencyHz - tunedHz) <= PullInHz
            ? new ChannelState(mode, output.Paths, NoiseDensity * mode.OccupiedBandwidthHz)
            : null;
        Reception.Add(time, channel, transition);
    }

    readonly record struct Change(
        TimeSpan Due, GeneratorOutput? Output = null, double? AttenuationDb = null, Transition Transition = Transition.Smooth);
}
