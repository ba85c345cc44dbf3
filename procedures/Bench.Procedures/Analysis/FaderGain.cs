namespace Bench.Procedures;

/// <summary>The change of the direct path's level when echoes are on.</summary>
/// <param name="Db">The figure that the results use.</param>
/// <param name="IsCorrected">Whether that departs from both of the usual rules.</param>
/// <param name="MeasuredDb">What the meter showed, if it looked.</param>
/// <param name="U95Db">The uncertainty that the meter's readings leave.</param>
internal sealed record DirectGain(double Db, bool IsCorrected = false, double? MeasuredDb = null, double U95Db = 0);

/// <summary>What the meter's readings with echoes show of the echo simulator in one set-up.</summary>
internal sealed class FaderGain(SetUp setUp, Calibration calibration, MeterScatter scatter, FaderGain? earlier)
{
    const double SameLevelDb = 0.3;
    const double WeakBelowDb = -25;

    readonly List<PowerReading> readings = [];
    (int Readings, List<FaderReading> Probes, FaderRule? Rule) cache = (-1, [], null);

    /// <summary>The rule is found once in a run, and stands for the later set-ups too.</summary>
    public FaderRule? Rule => Current.Rule;

    /// <summary>A measured rule goes before a given one.</summary>
    public HeldLevel? Holds => Rule?.Nearest ?? setUp.Holds;

    (int Readings, List<FaderReading> Probes, FaderRule? Rule) Current
    {
        get
        {
            if (cache.Readings != scatter.Readings)
            {
                var probes = Probes().ToList();
                cache = (scatter.Readings, probes, RuleIn(probes) ?? earlier?.Rule);
            }

            return cache;
        }
    }

    public void Add(PowerReading reading) => readings.Add(reading);

    public bool WasProbedFor(EchoProfile echoes) => ProbeFor(echoes) is not null;

    /// <summary>Null where it rests on the echoes' power, and hand readings name a profile without giving its echoes.</summary>
    public DirectGain? For(EchoProfile echoes)
    {
        if (!echoes.ArePathsKnown())
        {
            return Holds == HeldLevel.Total ? null : new(0);
        }

        var usualDb = FaderRule.GainDb(Holds, echoes);
        var rule = setUp.ChecksMade().HasFlag(MethodCheck.FaderGain) ? Rule : null;
        var expectedDb = rule?.ExpectedGainDb(echoes) ?? usualDb;
        if (rule is null || ProbeFor(echoes) is not { } probe)
        {
            var departureDb = Math.Abs(expectedDb - usualDb);
            return new(expectedDb, IsCorrected: departureDb > 0, U95Db: departureDb / 4);
        }

        // The probe's levels are those that the fader could set, and a level that was found lies between two of them.
        var echoPower = probe.Echoes.TotalPower * new Db(rule.EchoLevelErrorDb).ToRatio();
        var measuredDb = probe.RiseDb - Db.FromRatio(1 + echoPower).Value + expectedDb - rule.ExpectedGainDb(probe.Echoes);
        var u95Db = Uncertainty.Combine(Scatter.NormalFactor * probe.SigmaDb, probe.RippleDb);
        return Math.Abs(measuredDb - usualDb) > probe.DoubtDb
            ? new(measuredDb, IsCorrected: true, measuredDb, u95Db)
            : new(usualDb, IsCorrected: false, measuredDb, Uncertainty.Beyond(measuredDb - usualDb, 1.3 * u95Db));
    }

    static FaderRule? RuleIn(List<FaderReading> probes)
    {
        var zeroDb = probes.FindLast(probe => probe.Echoes.Echoes is [{ Level.Value: 0 }]);
        return zeroDb is null ? null : new(zeroDb, probes.FindLast(probe => probe.Echoes.Echoes is [{ Level.Value: < WeakBelowDb }]));
    }

    FaderReading? ProbeFor(EchoProfile echoes) => Current.Probes.FindLast(probe =>
        probe.Echoes.Echoes.Count == echoes.Echoes.Count
        && probe.Echoes.Echoes.Zip(echoes.Echoes).All(pair => Math.Abs((pair.First.Level - pair.Second.Level).Value) < SameLevelDb));

    /// <summary>Each reading with echoes, against the last one without.</summary>
    IEnumerable<FaderReading> Probes()
    {
        var without = Level(calibration.Signal, setUp.NoiseIsCn ? calibration.NoiseAtNoAttenuation : null);
        foreach (var (i, reading) in readings.Index().Where(entry => entry.Item.View == MeterView.ProbeSignal))
        {
            var noise = setUp.NoiseIsCn ? OwnNoiseBeside(i) : null;
            if ((setUp.NoiseIsCn && noise is null) || Level(calibration.AboveFloor(reading), noise) is not { } level)
            {
                continue;
            }

            if (reading.Echoes?.Echoes.Count == 0)
            {
                without = level;
            }
            else if (without is { } before)
            {
                var sigmaDb = Uncertainty.Combine(level.Sigma, before.Sigma);
                yield return new(reading.Echoes ?? FaderProbe.ZeroDbEcho, level.Db - before.Db, sigmaDb);
            }
        }
    }

    /// <summary>A generator's own noise may follow its signal, so there the level that counts is the signal over the noise.</summary>
    static (double Db, double Sigma)? Level(Watts? signal, Watts? ownNoise) => signal is { } seen
        ? (Db.FromRatio(seen.Value / (ownNoise?.Value ?? 1)).Value, Uncertainty.Combine(seen.SigmaDb, ownNoise?.SigmaDb ?? 0))
        : null;

    Watts? OwnNoiseBeside(int signal) => readings.ElementAtOrDefault(signal + 1) is { View: MeterView.ProbeSignalAndNoise } both
        ? calibration.OwnNoise(both, readings[signal])
        : calibration.AtNoAttenuation(readings.ElementAtOrDefault(signal - 1) is { View: MeterView.ProbeNoise } noise ? noise : null);
}
