namespace Bench.Procedures;

/// <summary>How much more the attenuator gave at one setting than it was set to, as the meter saw it.</summary>
internal readonly record struct SettingError(double SettingDb, double ErrorDb, double SigmaDb)
{
    const double SignificantSigmas = 3.5;

    /// <summary>Whether the step between two settings is wrong by more than the tolerance, and by more than the meter's scatter.</summary>
    public bool DiffersFrom(SettingError other, double toleranceDb) =>
        Math.Abs(ErrorDb - other.ErrorDb) > Math.Max(toleranceDb, SignificantSigmas * Uncertainty.Combine(SigmaDb, other.SigmaDb));
}

/// <summary>
/// What the meter's readings of the noise alone show of the attenuator in one set-up. A quick reading only looks for an error.
/// The results are corrected once there are thorough readings.
/// </summary>
internal sealed class AttenuatorErrors(Calibration calibration, MeterScatter scatter)
{
    /// <summary>A reading stands for the settings within this of its own.</summary>
    public const double NearDb = 0.35;

    // Below these, the meter's own linearity could be the cause: between two thresholds, and down from the strong noise.
    const double StepToleranceDb = 0.06;
    const double RangeToleranceDb = 0.15;

    // The most that one reading may scatter, as a part of the noise. The mean of 16 is then good to 0.13 dB.
    const double MostScatter = 0.12;

    readonly List<PowerReading> readings = [];
    (int Readings, List<SettingError> Errors) cache = (0, []);

    /// <summary>Whether the meter's steps replace the attenuator's.</summary>
    public bool AreCorrected { get; private set; }

    public IReadOnlyList<SettingError> BySetting
    {
        get
        {
            if (cache.Readings != scatter.Readings)
            {
                cache = (scatter.Readings, [.. EachError().GroupBy(error => error.SettingDb).Select(Mean)]);
            }

            return cache.Errors;
        }
    }

    public void Add(PowerReading reading)
    {
        readings.Add(reading);
        AreCorrected |= reading.View == MeterView.NoiseStep;
    }

    /// <summary>Whether the noise at a setting stands clear enough of the meter's floor and scatter to be read.</summary>
    public bool CanSee(double settingDb)
    {
        var watts = calibration.NoiseWattsAt(settingDb);
        var floorWatts = calibration.Floor.Value;
        return watts > Math.Abs(floorWatts) / 2 && scatter.At(watts + floorWatts) <= MostScatter * watts;
    }

    public SettingError? Nearest(double settingDb) =>
        BySetting.Count == 0 ? null : BySetting.MinBy(error => Math.Abs(error.SettingDb - settingDb));

    public SettingError? Near(double? settingDb) =>
        settingDb is { } wanted && Nearest(wanted) is { } error && Math.Abs(error.SettingDb - wanted) < NearDb ? error : null;

    /// <summary>The two settings whose step is most wrong, if any is wrong beyond doubt. The strong noise counts as a setting.</summary>
    public (SettingError From, SettingError To)? WorstStep(BudgetSettings budget)
    {
        var stepToleranceDb = Uncertainty.Combine(StepToleranceDb, budget.MeterDb);
        var steps = BySetting.SelectMany(from => BySetting.Select(to => (From: from, To: to)))
            .Where(step => step.From.SettingDb < step.To.SettingDb && step.From.DiffersFrom(step.To, stepToleranceDb));
        var strong = new SettingError(calibration.Noise?.AttenuationDb ?? 0, 0, 0);
        var rangeToleranceDb = Uncertainty.Combine(RangeToleranceDb, budget.MeterDb);
        var ranges = BySetting.Where(to => strong.DiffersFrom(to, rangeToleranceDb)).Select(to => (From: strong, To: to));
        var wrong = steps.Concat(ranges).ToList();
        return wrong.Count == 0 ? null : wrong.MaxBy(step => Math.Abs(step.To.ErrorDb - step.From.ErrorDb));
    }

    static SettingError Mean(IGrouping<double, SettingError> errors)
    {
        static double Weight(SettingError error) => 1 / ((error.SigmaDb * error.SigmaDb) + 1e-10);
        var weights = errors.Sum(Weight);
        return new(errors.Key, errors.Sum(error => Weight(error) * error.ErrorDb) / weights, Math.Sqrt(1 / weights));
    }

    /// <summary>A pass reads the floor, then the settings, then the strong noise. Older journals have only the calibration's.</summary>
    IEnumerable<SettingError> EachError()
    {
        var floor = calibration.Floor;
        foreach (var (i, reading) in readings.Index())
        {
            if (reading.View == MeterView.StepFloor)
            {
                floor = scatter.Of(reading);
            }

            if (reading.View != (AreCorrected ? MeterView.NoiseStep : MeterView.StepCheck) || reading.AttenuationDb is not { } settingDb)
            {
                continue;
            }

            var next = readings.Skip(i).FirstOrDefault(later => later.View is MeterView.StepFloor or MeterView.StepNoise);
            var source = calibration.AtNoAttenuation(next?.View == MeterView.StepNoise ? next : calibration.Noise);
            var net = scatter.Of(reading) - floor;
            if (source?.Value * calibration.AboveLeak(settingDb) is > 0 and var expected && net.Value > Math.Abs(floor.Value) / 4)
            {
                yield return new(settingDb, Db.FromRatio(expected / net.Value).Value, net.SigmaDb);
            }
        }
    }
}
