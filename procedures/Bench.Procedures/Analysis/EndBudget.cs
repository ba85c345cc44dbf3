namespace Bench.Procedures;

/// <summary>The terms of one END's uncertainty, each at 95 % and in dB. Null is a term that was not evaluated.</summary>
internal sealed class EndBudget(BucketFigures figures, BudgetSettings given, Scatter scatter, LockSpread lockSpread, LockSpread wander)
{
    readonly SearchRecord search = figures.Search;
    readonly SetUpRecord setUp = figures.Search.SetUp;
    readonly LockShift first = figures.Shift.Locks.First();

    /// <summary>On the level knob, the error of the count is turned into END by the slope that the attenuator would have there.</summary>
    public double OwnCounting => scatter.U95(
        IsOnLevel ? first.Fit.LogBerVariance / Math.Pow(first.Reference.SlopePerDb * figures.AddedShare, 2) : figures.Shift.OwnVariance);

    public double ReferenceCounting => scatter.U95(figures.Shift.ReferenceVariance);

    public double Counting => Uncertainty.Combine(OwnCounting, ReferenceCounting);

    /// <summary>The data sheet's figure, or what the meter saw if that is more. In software it is what the converter leaves.</summary>
    public double? Attenuator => IsMetered ? null : Uncertainty.Combine(Math.Max(given.AttenuatorDb, SeenStepError), Converter);

    public double? Meter
    {
        get
        {
            var isUsed = IsMetered || figures.Gain is { IsCorrected: true, MeasuredDb: not null };
            var stepSigma = Uncertainty.Combine(search.Metered?.SigmaDb ?? 0, first.Reference.Before.Metered?.SigmaDb ?? 0);
            var term = Uncertainty.Combine(isUsed ? given.MeterDb : 0, Scatter.NormalFactor * stepSigma, figures.Gain?.U95Db ?? 0);
            return isUsed || term > 0 ? term : null;
        }
    }

    /// <summary>
    /// The change between two references may have come at any time between them. What counting explains of it is left out.
    /// Three references or more also show how far they wander about a line.
    /// </summary>
    public double? Drift
    {
        get
        {
            var changes = figures.Shift.Locks.Select(each => ChangeAround(each.Reference)).OfType<double>().ToList();
            var wanders = figures.Shift.References.Count > 2 && wander.Chance < Repeatability.DoubtBelowChance;
            var wanderU95 = wanders ? Scatter.NormalFactor * Math.Sqrt(wander.Variance) : 0;
            return changes.Count == 0 ? null : Math.Max(Uncertainty.Combine(changes) / Math.Sqrt(changes.Count) / 2, wanderU95);
        }
    }

    /// <summary>Where the locks certainly differ, the interval covers any one of them. Otherwise it is that of their mean.</summary>
    public double? Relock
    {
        get
        {
            var averaged = lockSpread.Chance < Repeatability.CertainBelowChance ? 1 : figures.Shift.Locks.Count();
            return lockSpread.Freedom < 1 ? null : Scatter.NormalFactor * Math.Sqrt(lockSpread.Variance / averaged) / figures.AddedShare;
        }
    }

    /// <summary>The error in the echoes' level itself: the data sheet's, and what the probe showed.</summary>
    public double EchoLevelError => Uncertainty.Combine(given.EchoLevelDb, 1.1 * setUp.FaderGain.Rule?.EchoLevelErrorDb ?? 0);

    /// <summary>ENF is in proportion to the echoes' power, and END_total includes that power too.</summary>
    public double? Echo
    {
        get
        {
            var power = search.Echoes.TotalPower;
            var sensitivity = Math.Abs((1 / figures.Left) - 1) + (power / (1 + power));
            return EchoLevelError > 0 && !IsOnLevel ? sensitivity * EchoLevelError : null;
        }
    }

    public double? SystemNoise => figures is { SystemNoise: { } noise, SystemNoiseGrowth: not 0 }
        ? noise.U95 * Math.Abs(figures.SystemNoiseGrowth) / figures.Left / ThresholdFit.NepersPerDb
        : null;

    /// <summary>The terms that belong to this point's own threshold, and that a sum over points averages down.</summary>
    public double Own => Uncertainty.Combine(OwnCounting, Attenuator ?? 0, Meter ?? 0, Relock ?? 0, SystemNoise ?? 0);

    /// <summary>The terms of the no-echo threshold, which points share.</summary>
    public double Shared => Uncertainty.Combine(ReferenceCounting, Drift ?? 0);

    public double Whole => Uncertainty.Combine(Own, Shared, Echo ?? 0);

    bool IsOnLevel => search.Started.Knob == Knob.EchoLevel;

    SettingError? ErrorAtPoint => setUp.AttenuatorErrors.Near(search.AttenuationDb);

    SettingError? ErrorAtReference => setUp.AttenuatorErrors.Near(first.Reference.Before.AttenuationDb);

    bool IsMetered => setUp.AttenuatorErrors.AreCorrected && ErrorAtPoint is not null && ErrorAtReference is not null;

    double SeenStepError => (ErrorAtPoint, ErrorAtReference) is ({ } point, { } reference)
        ? Uncertainty.Beyond(point.ErrorDb - reference.ErrorDb, 2.5 * Uncertainty.Combine(point.SigmaDb, reference.SigmaDb))
        : 0;

    double Converter => setUp.SetUp.ConverterFloorDb is { } floorDb && setUp.MeasuredCnRef is { Cn: var cnRef }
        ? new Db(floorDb + cnRef.Value).ToRatio() / Math.Max(figures.AddedShare, 0.01) / ThresholdFit.NepersPerDb
        : 0;

    /// <summary>The budget as an assessor reads it.</summary>
    public UncertaintyBudget Statement(MethodCheck skipped)
    {
        var isSoftware = setUp.SetUp.ConverterFloorDb is not null;
        var attenuatorSource = SeenStepError > given.AttenuatorDb ? "the power meter" : "Budget:AttenuatorDb";
        BudgetTerm?[] terms =
        [
            CountingTerm(),
            isSoftware ? Term("Converter", "clipping and rounding of the samples", Attenuator) : null,
            !isSoftware && Attenuator > 0 ? Term("Attenuator", attenuatorSource, Attenuator) : null,
            Term("Power meter", "Budget:MeterDb and the meter's scatter, for the noise's step and the direct path's gain", Meter),
            Term("Drift", "the change between the references", Drift, figures.Shift.References.Count - 1),
            Term("Lock to lock", "the spread of the thresholds after fresh locks", Relock, lockSpread.Freedom),
            Term("Echo level", given.EchoLevelDb < EchoLevelError ? "the power meter, and Budget:EchoLevelDb" : "Budget:EchoLevelDb", Echo),
            Term("System noise", "the threshold at a lower signal level", SystemNoise),
        ];
        string?[] leftOut =
        [
            !isSoftware && !IsMetered && given.AttenuatorDb == 0 ? "the attenuator's step error (give Budget:AttenuatorDb)" : null,
            Meter is not null && given.MeterDb == 0 ? "the power meter's linearity (give Budget:MeterDb)" : null,
            !isSoftware && given.EchoLevelDb == 0 ? "the echo simulator's level error (give Budget:EchoLevelDb)" : null,
            skipped.HasFlag(MethodCheck.FaderGain) ? "any other change of the direct path's level with the echoes on" : null,
            Drift is null ? "drift" : null,
            Relock is null ? "the spread from lock to lock" : null,
            skipped.HasFlag(MethodCheck.SystemNoise) && figures.SystemNoiseGrowth != 0 ? "system noise" : null,
            isSoftware ? null : "errors in the echoes' delay and phase",
            isSoftware ? null : "mismatch, and a noise spectrum that is not flat",
            "differences between receivers of one type",
        ];
        return new([.. terms.OfType<BudgetTerm>()], [.. leftOut.OfType<string>()]) { OwnCountingU95Db = OwnCounting };
    }

    static BudgetTerm? Term(string name, string source, double? u95, double? freedom = null) =>
        u95 is { } known ? new(name, source, known / Scatter.NormalFactor, known, freedom) : null;

    BudgetTerm CountingTerm()
    {
        var standardDb = Counting / Scatter.Factor95(scatter.Freedom);
        if (setUp.Rate.Criterion.CountsFailures)
        {
            return new("Counting", "the times that the windows lasted", standardDb, Counting);
        }

        return scatter.IsMeasured
            ? new("Counting", "the scatter of the readings about their curves", standardDb, Counting, Math.Round(scatter.Freedom))
            : new("Counting", "a typical receiver's scatter", standardDb, Counting);
    }

    double? ChangeAround(Reference reference) => reference is { Before.Fit: { } before, After.Fit: { } after }
        ? Uncertainty.Beyond(
            reference.After.TrueAttenuationDb - reference.Before.TrueAttenuationDb ?? 0,
            scatter.U95(before.SettingVariance + after.SettingVariance))
        : null;
}
