namespace Bench.Procedures;

/// <summary>One search as it was recorded.</summary>
/// <param name="setUp">The set-up that it ran in.</param>
/// <param name="started">Its first record.</param>
/// <param name="repeated">The search that it repeats.</param>
internal sealed class SearchRecord(SetUpRecord setUp, SearchStarted started, SearchRecord? repeated)
{
    const double IrregularScatter = 3 * Scatter.TypicalBurstiness;

    readonly List<SearchRecord> repeats = [];
    readonly SearchRecord? referenceBefore = setUp.References.Count > 0 ? setUp.References[^1] : null;
    (int MeterReadings, MeteredThreshold? Threshold) metered = (-1, null);

    public SetUpRecord SetUp => setUp;

    public SearchStarted Started => started;

    public SearchRecord? Repeated => repeated;

    /// <summary>The slope of the search that it repeats, against the knob's own settings.</summary>
    public KnownSlope? KnownSlope => repeated?.FitAsSet?.KnownSlope;

    public List<Reading> Readings { get; } = [];

    public List<ErrorCount> ErrorCounts => setUp.Rate.CountsOf(Readings);

    public SearchEnded? Ended { get; private set; }

    /// <summary>Whether it has ended, and was neither discarded nor broken off by a fault.</summary>
    public bool Counts => Ended is { Outcome: not (SearchOutcome.Discarded or SearchOutcome.Failed) };

    /// <summary>The threshold against the knob's own settings, if the search ended with one and its readings bear that out.</summary>
    public ThresholdFit? FitAsSet { get; private set; }

    /// <summary>The same, or a new fit where the meter shows that the attenuator's steps within the search are wrong.</summary>
    public ThresholdFit? Fit => Metered?.Fit ?? FitAsSet;

    /// <summary>Whether the readings do not follow a smooth curve, as when the attenuator changes its range among them.</summary>
    public bool IsIrregular => FitAsSet is { } fit
        ? fit.LeftOut > 0 || fit.Scatter.ChiSquare > IrregularScatter * Math.Max(3, fit.Scatter.Freedom)
        : Ended?.Outcome is SearchOutcome.Found or SearchOutcome.NoCrossing;

    /// <summary>This search, and those that found the same threshold again after a fresh lock.</summary>
    public IReadOnlyList<SearchRecord> Locks => [this, .. repeats];

    /// <summary>Whether the run stopped before this point had its second lock.</summary>
    public bool AwaitsRelock => setUp.SetUp.ChecksMade().HasFlag(MethodCheck.Relock)
        && started is { IsReference: false, Knob: Knob.Attenuation } && Fit is not null && repeats.Count == 0;

    /// <summary>The time that a point's row is charged with.</summary>
    public double RackTimeS { get; set; }

    public double DurationS => Readings.Count == 0 ? 0 : Readings[^1].TimeS - started.TimeS;

    /// <summary>The attenuator's setting at the threshold: found, or kept while a level was found.</summary>
    public double? AttenuationDb =>
        started.Knob == Knob.Attenuation ? (FitAsSet ?? Fit)?.SettingDb : Readings.LastOrDefault()?.AttenuationDb;

    /// <summary>The same, corrected where the meter's steps replace the attenuator's.</summary>
    public double? TrueAttenuationDb => Metered?.AttenuationDb ?? AttenuationDb;

    /// <summary>The threshold by the meter's steps, where those replace the attenuator's.</summary>
    public MeteredThreshold? Metered
    {
        get
        {
            if (Counts && setUp.AttenuatorErrors.AreCorrected && metered.MeterReadings != setUp.MeterScatter.Readings)
            {
                metered = (setUp.MeterScatter.Readings, MeteredThreshold.Of(this));
            }

            return metered.Threshold;
        }
    }

    /// <summary>The echoes at the threshold.</summary>
    public EchoProfile Echoes => started.Knob == Knob.EchoLevel && started.Echoes.Echoes.Count > 0
        ? started.Echoes.WithLastLevel(new(Math.Round(LevelDb, 3)))
        : started.Echoes;

    public BerCurve Curve => new(Readings, started.Knob == Knob.Attenuation ? AttenuationDb : Fit?.SettingDb);

    // A short search can have round figures by chance, so the reference before it must have them too.
    bool HasOneDigit => OneDigitBer.Describes(Readings) && referenceBefore?.HasOneDigit != false;

    double LevelDb
    {
        get
        {
            // A loss of lock ends with a reading at the limit. With no limit, the strongest level that was tried stands.
            var triedDb = Ended?.Outcome == SearchOutcome.LosesLock
                ? Readings.LastOrDefault()?.EchoLevelDb
                : Readings.Max(reading => reading.EchoLevelDb);
            return Fit?.SettingDb ?? triedDb ?? started.Echoes.Echoes[^1].Level.Value;
        }
    }

    public SlopePrior SlopePriorAt(double thresholdDb) => ExpectedSlope.Of(this, referenceBefore, thresholdDb);

    /// <summary>The threshold in this search's counts. Windows have too few failures for the least squares that errors get.</summary>
    public ThresholdFit? FitOf(IReadOnlyList<ErrorCount> counts, KnownSlope? slope = null) => setUp.Rate.Criterion.CountsFailures
        ? WindowPosterior.Of(started.Knob, counts, SlopePriorAt)?.Fit
        : WithRounding(ThresholdFit.Of(started.Knob, counts, slope ?? KnownSlope));

    public void AddRepeat(SearchRecord repeat) => repeats.Add(repeat);

    public void End(SearchEnded ended)
    {
        Ended = ended;
        if (ended.Outcome == SearchOutcome.Found)
        {
            FitAsSet = FitOf(ErrorCounts) is { IsSound: true } fit ? fit : null;
        }
    }

    ThresholdFit? WithRounding(ThresholdFit? fit) =>
        fit is not null && HasOneDigit ? OneDigitBer.WithRounding(fit, setUp.Rate.Criterion.Reference) : fit;
}
