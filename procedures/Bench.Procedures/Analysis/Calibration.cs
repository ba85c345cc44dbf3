namespace Bench.Procedures;

/// <summary>What the meter's readings say of a set-up's signal and noise, and so of the C/N at any attenuation.</summary>
internal sealed class Calibration(SetUp setUp, MeterScatter scatter)
{
    const double SeenAboveSigmas = 5;

    readonly Dictionary<MeterView, PowerReading> latest = [];

    /// <summary>What the meter shows with RF off and the least noise. A sensor's zero can be negative.</summary>
    public Watts Floor => latest.TryGetValue(MeterView.Floor, out var floor) ? scatter.Of(floor) : default;

    /// <summary>The signal with no echo, if the meter saw it.</summary>
    public Watts? Signal => AboveFloor(Latest(MeterView.Signal));

    /// <summary>The reading of the noise alone at about the signal's level, if the meter saw it.</summary>
    public PowerReading? Noise => AboveFloor(Latest(MeterView.Noise)) is null ? null : Latest(MeterView.Noise);

    /// <summary>The noise with the attenuator at 0 dB, or a generator's own noise at a C/N of 0 dB.</summary>
    public Watts? NoiseAtNoAttenuation => Latest(MeterView.SignalAndNoise) is { } both && Latest(MeterView.Signal) is { } signal
        ? OwnNoise(both, signal)
        : AtNoAttenuation(Latest(MeterView.Noise));

    /// <summary>The C/N in the signal's bandwidth with the attenuator at 0 dB, if the meter saw both the signal and the noise.</summary>
    public Db? CnAtNoAttenuation
    {
        get
        {
            // Behind the filter both are flat, and their ratio needs no correction. With no filter the meter takes in all of the noise.
            var inBand = Math.Min(1, setUp.Signal.Mode.OccupiedBandwidthHz / setUp.NoiseBandwidthHz ?? 1);
            return Signal?.Value / NoiseAtNoAttenuation?.Value is { } ratio ? Db.FromRatio(ratio / inBand) : null;
        }
    }

    /// <summary>The standard error of that C/N, from the meter's scatter and its zero.</summary>
    public double CnSigmaDb => Uncertainty.Combine(Signal?.SigmaDb ?? 0, NoiseAtNoAttenuation?.SigmaDb ?? 0);

    public void Add(PowerReading reading) => latest[reading.View] = reading;

    public PowerReading? Latest(MeterView view) => latest.GetValueOrDefault(view);

    /// <summary>What a true attenuator would let through at a setting.</summary>
    public double NoiseWattsAt(double attenuationDb) => (NoiseAtNoAttenuation?.Value ?? 0) * AboveLeak(attenuationDb);

    /// <summary>A reading less the floor, or null where the floor or the scatter could explain it.</summary>
    public Watts? AboveFloor(PowerReading? reading)
    {
        if (reading is null || !latest.ContainsKey(MeterView.Floor))
        {
            return null;
        }

        var net = scatter.Of(reading) - Floor;
        return net.Value > Math.Max(Math.Abs(Floor.Value), SeenAboveSigmas * net.Sigma) ? net : null;
    }

    /// <summary>A reading of the noise alone, referred to an attenuation of 0 dB.</summary>
    public Watts? AtNoAttenuation(PowerReading? noise) =>
        AboveFloor(noise) is { } net && noise?.AttenuationDb is { } attenuationDb && AboveLeak(attenuationDb) is > 0 and var part
            ? new(net.Value / part, net.Sigma / part)
            : null;

    /// <summary>A generator's own noise, as the difference that it makes to its signal, referred to a C/N of 0 dB.</summary>
    public Watts? OwnNoise(PowerReading signalAndNoise, PowerReading signal)
    {
        var net = scatter.Of(signalAndNoise) - scatter.Of(signal);
        var cn = new Db(signalAndNoise.AttenuationDb ?? 0).ToRatio();
        return net.Value > SeenAboveSigmas * net.Sigma ? new(net.Value * cn, net.Sigma * cn) : null;
    }

    /// <summary>The part of the source's noise that a setting adds to the floor, which includes the noise at full attenuation.</summary>
    public double AboveLeak(double attenuationDb)
    {
        var leak = setUp is { NoiseIsCn: false, MostAttenuationDb: { } mostDb } ? new Db(-mostDb).ToRatio() : 0;
        return new Db(-attenuationDb).ToRatio() - leak;
    }
}
