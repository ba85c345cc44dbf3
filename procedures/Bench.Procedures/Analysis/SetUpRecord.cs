namespace Bench.Procedures;

/// <summary>The no-echo threshold at some moment: on the straight line between the references on either side.</summary>
/// <param name="Before">The last reference search before that moment.</param>
/// <param name="After">The next one, if there is one.</param>
/// <param name="Part">How far the moment lies from the first to the second.</param>
internal sealed record Reference(SearchRecord Before, SearchRecord? After = null, double Part = 0)
{
    public (SearchRecord Search, double Weight)[] Sources => After is null ? [(Before, 1)] : [(Before, 1 - Part), (After, Part)];

    public double AttenuationDb => Sources.Sum(source => source.Weight * source.Search.TrueAttenuationDb ?? 0);

    /// <summary>Its variance, if errors came singly.</summary>
    public double Variance => Sources.Sum(source => source.Weight * source.Weight * source.Search.Fit?.SettingVariance ?? 0);

    /// <summary>The change of ln BER for one dB of noise.</summary>
    public double SlopePerDb => Sources.Average(source => source.Search.Fit?.SlopePerDb ?? 0);
}

/// <summary>One signal on the rack: the meter's readings of it, and its no-echo thresholds.</summary>
internal sealed class SetUpRecord
{
    // The meter's own figure for the noise at the threshold is used for C/N_REF if it is as good as this.
    const double MostStepSigmaDb = 0.03;

    readonly List<SearchRecord> references = [];

    public SetUpRecord(SetUp setUp, SetUpRecord? previous, MeterScatter meterScatter)
    {
        SetUp = setUp;
        MeterScatter = meterScatter;
        Rate = new(setUp.Criterion ?? Criterion.Ber, setUp.Signal.Mode);
        Calibration = new(setUp, meterScatter);
        AttenuatorErrors = new(Calibration, meterScatter);
        var trustsGivenRule = setUp.Holds is not null && !setUp.ChecksMade().HasFlag(MethodCheck.FaderGain);
        FaderGain = new(setUp, Calibration, meterScatter, trustsGivenRule ? null : previous?.FaderGain);
    }

    public SetUp SetUp { get; }

    public Signal Signal => SetUp.Signal;

    public ErrorRate Rate { get; }

    public MeterScatter MeterScatter { get; }

    public Calibration Calibration { get; }

    public AttenuatorErrors AttenuatorErrors { get; }

    public FaderGain FaderGain { get; }

    public HeldLevel? Holds => FaderGain.Holds;

    /// <summary>The reference searches that found a threshold, in order.</summary>
    public IReadOnlyList<SearchRecord> References => references;

    /// <summary>The last reference search that found none.</summary>
    public SearchRecord? FailedReference { get; private set; }

    /// <summary>The searches of the check for system noise.</summary>
    public List<SearchRecord> LowLevelSearches { get; } = [];

    /// <summary>The points that were found again after a fresh lock.</summary>
    public HashSet<SearchRecord> RepeatedPoints { get; } = [];

    /// <summary>The first reference gives it, being nearest to the calibration.</summary>
    public (Db Cn, CnRefSource Source)? MeasuredCnRef => references.Count > 0 ? MeasuredCn(references[0]) : null;

    public void Add(PowerReading reading)
    {
        switch (reading.View)
        {
            case MeterView.ProbeSignal or MeterView.ProbeNoise or MeterView.ProbeSignalAndNoise:
                FaderGain.Add(reading);
                break;
            case MeterView.StepFloor or MeterView.StepCheck or MeterView.NoiseStep or MeterView.StepNoise:
                AttenuatorErrors.Add(reading);
                break;
            default:
                Calibration.Add(reading);
                break;
        }
    }

    public void AddReference(SearchRecord search)
    {
        if (search.Fit is null)
        {
            FailedReference = search;
        }
        else
        {
            references.Add(search);
        }
    }

    public Reference? ReferenceAt(double timeS)
    {
        if ((references.FindLast(search => search.Started.TimeS <= timeS) ?? references.FirstOrDefault()) is not { Fit: { } first } before)
        {
            return null;
        }

        return references.Find(search => search.Started.TimeS > Math.Max(timeS, before.Started.TimeS)) is { Fit: { } second } after
            ? new(before, after, Math.Clamp((timeS - first.TimeS) / (second.TimeS - first.TimeS), 0, 1))
            : new(before);
    }

    /// <summary>The meter's reading of the noise at a threshold, where it is good enough to correct C/N_REF.</summary>
    public SettingError? RangeErrorAt(SearchRecord reference) =>
        AttenuatorErrors.Near(reference.AttenuationDb) is { } error && (AttenuatorErrors.AreCorrected || error.SigmaDb <= MostStepSigmaDb)
            ? error
            : null;

    /// <summary>C/N at a no-echo threshold, as the rack can measure it, or null if it cannot.</summary>
    public (Db Cn, CnRefSource Source)? MeasuredCn(SearchRecord reference)
    {
        var rangeErrorDb = reference.Metered is null ? RangeErrorAt(reference)?.ErrorDb ?? 0 : 0;
        return reference.TrueAttenuationDb switch
        {
            { } attenuation when Calibration.CnAtNoAttenuation is { } cn => (cn + new Db(attenuation + rangeErrorDb), CnRefSource.Meter),
            { } attenuation when SetUp.NoiseIsCn => (new Db(attenuation), CnRefSource.Generator),
            _ => null,
        };
    }

    /// <summary>C/N_REF for this set-up's echo measurements.</summary>
    public (Db Cn, CnRefSource Source) CnRef(ModelSettings model) => model.CnRefDb is { } given
        ? (new(given), CnRefSource.Given)
        : MeasuredCnRef ?? (model.For(Signal.Mode).CnRef, CnRefSource.Assumed);

    /// <summary>The model at this set-up's C/N_REF.</summary>
    public EchoModel ModelFor(ModelSettings model) => model.For(Signal.Mode) with { CnRef = CnRef(model).Cn };
}
