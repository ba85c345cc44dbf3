using MathNet.Numerics.Distributions;

namespace Bench.Simulation;

/// <summary>An R&amp;S RSC step attenuator behind the noise source. A reset leaves it at full attenuation.</summary>
internal sealed class Attenuator : SimulatedInstrument
{
    const string Header = "ATTenuator:ATTenuation";

    static readonly NumberSetting AnyRange = new(Header, "dB", 0, 0, 1, 0);
    static readonly CommandSet Commands = new([.. Common, AnyRange]);

    readonly SimulatorSettings settings;
    readonly NumberSetting attenuation;
    readonly double[]? stepErrors;

    public Attenuator(SimulatorSettings settings, RfModel rf, FaultInjector faults, Random random)
        : base("Rohde&Schwarz,RSC", Commands, rf, faults)
    {
        this.settings = settings;
        var steps = (int)((decimal)settings.AttenuatorMaxDb / (decimal)settings.AttenuatorStepDb);
        var top = (double)(steps * (decimal)settings.AttenuatorStepDb);
        attenuation = new(Header, "dB", 0, top, settings.AttenuatorStepDb, top);
        stepErrors = settings.AttenuatorErrorDb > 0 ? [.. Normal.Samples(random, 0, settings.AttenuatorErrorDb).Take(steps + 1)] : null;
    }

    // A driver that finds its settings rounded to whole decibels stops at the last of those.
    public override bool IsSafe => Value(attenuation) >= Math.Floor(attenuation.Max);

    protected override void Reset()
    {
        base.Reset();
        Apply(attenuation, Suffixes.None, attenuation.Max);
    }

    protected override Setting Resolve(Setting setting, Suffixes at) => setting == AnyRange ? attenuation : setting;

    protected override void Apply(Setting setting, Suffixes at, double value)
    {
        Store(setting, at, value);
        if (setting == attenuation)
        {
            BusyUntil(Rf.SetAttenuation(value + ErrorAt(value)));
        }
    }

    double ErrorAt(double setting)
    {
        var inRange = setting >= settings.AttenuatorRangeFromDb && setting <= settings.AttenuatorRangeToDb;
        return (stepErrors?[(int)Math.Round(setting / attenuation.Step)] ?? 0) + (inRange ? settings.AttenuatorRangeErrorDb : 0);
    }
}
