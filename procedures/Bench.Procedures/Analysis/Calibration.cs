namespace Bench.Procedures;

/// <summary>What the meter's readings say of a set-up: the C/N at any attenuation, and the level that the echo simulator holds.</summary>
internal sealed class Calibration(SetUp setUp)
{
    /// <summary>A power less than this above the meter's floor is not trusted.</summary>
    public const double LeastMarginDb = 3;

    const double ProbeToleranceDb = 0.5;

    readonly Dictionary<MeterView, PowerReading> latest = [];

    /// <summary>The C/N in the signal's bandwidth with the attenuator at 0 dB, if the meter saw both the signal and the noise.</summary>
    public Db? CnAtNoAttenuation
    {
        get
        {
            // Behind the filter both are flat, and their ratio needs no correction. With no filter the meter takes in all of the noise.
            var inBand = Math.Min(1, setUp.Signal.Mode.OccupiedBandwidthHz / setUp.NoiseBandwidthHz ?? 1);
            return Ratio(MeterView.Signal, MeterView.Noise) - Db.FromRatio(inBand);
        }
    }

    /// <summary>
    /// How much the C/N rose with one long 0 dB echo. Both are read, since a generator's own noise may follow its signal.
    /// </summary>
    public Db? ProbeRise => Ratio(MeterView.ProbeSignal, MeterView.ProbeNoise) - Ratio(MeterView.Signal, MeterView.Noise);

    /// <summary>Null if there was no probe, or its figure is near neither 3 dB nor none.</summary>
    public HeldLevel? Holds => ProbeRise?.Value switch
    {
        { } rise when Math.Abs(rise - Db.FromRatio(2).Value) <= ProbeToleranceDb => HeldLevel.Direct,
        { } rise when Math.Abs(rise) <= ProbeToleranceDb => HeldLevel.Total,
        _ => null,
    };

    public void Add(PowerReading reading) => latest[reading.View] = reading;

    /// <summary>How much less noise the meter saw at a setting than the setting promises.</summary>
    public double? AttenuatorErrorDb(PowerReading noise) =>
        (NoiseAtNoAttenuation(latest.GetValueOrDefault(MeterView.Noise)) - NoiseAtNoAttenuation(noise))?.Value;

    Db? Ratio(MeterView signal, MeterView noise) =>
        AboveFloor(latest.GetValueOrDefault(signal)) - NoiseAtNoAttenuation(latest.GetValueOrDefault(noise));

    Dbm? NoiseAtNoAttenuation(PowerReading? noise)
    {
        // The floor's reading holds the noise that leaks at full attenuation, which is part of this reading's own noise.
        var leak = setUp.NoiseIsCn ? 0 : Math.Pow(10, (noise?.AttenuationDb - setUp.MostAttenuationDb) / 10 ?? double.NegativeInfinity);
        return noise?.AttenuationDb is { } attenuation && leak < 1
            ? AboveFloor(noise) + (new Db(attenuation) - Db.FromRatio(1 - leak))
            : null;
    }

    Dbm? AboveFloor(PowerReading? reading) =>
        reading is not null && latest.TryGetValue(MeterView.Floor, out var floor) && reading.PowerDbm >= floor.PowerDbm + LeastMarginDb
            ? Dbm.FromMilliwatts(new Dbm(reading.PowerDbm).ToMilliwatts() - new Dbm(floor.PowerDbm).ToMilliwatts())
            : null;
}
