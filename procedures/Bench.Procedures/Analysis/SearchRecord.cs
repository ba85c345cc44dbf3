namespace Bench.Procedures;

/// <summary>One search as it was recorded.</summary>
internal sealed class SearchRecord(SetUpRecord setUp, SearchStarted started)
{
    public SetUpRecord SetUp => setUp;

    public SearchStarted Started => started;

    public List<Reading> Readings { get; } = [];

    /// <summary>The meter's readings of the noise at the settings beside the threshold.</summary>
    public List<PowerReading> NoiseReadings { get; } = [];

    public SearchEnded? Ended { get; private set; }

    /// <summary>The threshold, if the search ended with one and its readings bear that out.</summary>
    public ThresholdFit? Fit { get; private set; }

    /// <summary>The time that a point's row is charged with.</summary>
    public double RackTimeS { get; set; }

    public double DurationS => Readings.Count == 0 ? 0 : Readings[^1].TimeS - started.TimeS;

    /// <summary>The attenuator's setting at the threshold: found, or held while a level was found.</summary>
    public double? AttenuationDb => started.Knob == Knob.Attenuation ? Fit?.SettingDb : Readings.LastOrDefault()?.AttenuationDb;

    /// <summary>The same, corrected by the meter where it read the noise.</summary>
    public double? TrueAttenuationDb => AttenuationDb + (AttenuatorErrorDb ?? 0);

    /// <summary>How much more the attenuator gave than it was set to, if the meter saw that.</summary>
    public double? AttenuatorErrorDb
    {
        get
        {
            var errors = NoiseReadings.Select(reading => (Error: setUp.Calibration.AttenuatorErrorDb(reading), Share: ShareOf(reading)))
                .ToList();
            var shares = errors.Sum(error => error.Share);
            return shares > 0 && errors.TrueForAll(error => error.Error is not null)
                ? errors.Sum(error => error.Error * error.Share) / shares
                : null;
        }
    }

    /// <summary>The echoes at the threshold.</summary>
    public EchoProfile Echoes => started.Knob == Knob.EchoLevel && started.Echoes.Echoes is [.., var last]
        ? EchoProfile.Of([.. started.Echoes.Echoes.SkipLast(1), last with { Level = new(Math.Round(LevelDb, 3)) }])
        : started.Echoes;

    public BerCurve Curve => new(Readings, Fit?.SettingDb);

    /// <summary>With no threshold, the strongest level that was tried: the last reading may have been a look to one side.</summary>
    double LevelDb => Fit?.SettingDb ?? Readings.Max(reading => reading.EchoLevelDb) ?? started.Echoes.Echoes[^1].Level.Value;

    public void End(SearchEnded ended)
    {
        Ended = ended;
        if (ended.Outcome == SearchOutcome.Found)
        {
            var tallies = Readings.Select(reading => Tally.Of(reading, setUp.Signal.Mode)).OfType<Tally>().ToList();
            Fit = ThresholdFit.Of(started.Knob, tallies) is { IsSound: true } fit ? fit : null;
        }
    }

    double ShareOf(PowerReading reading) => started.Knob == Knob.EchoLevel
        ? 1
        : Fit?.Sources.Where(source => source.Tally.SettingDb == reading.AttenuationDb).Sum(source => source.Share) ?? 0;
}
