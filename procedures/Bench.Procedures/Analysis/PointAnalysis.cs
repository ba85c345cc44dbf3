namespace Bench.Procedures;

/// <summary>A row, with its ENF's error in two parts: sums and fits must not average away the part that all rows share.</summary>
/// <param name="Result">The row.</param>
/// <param name="OwnEnfU95">From the row's own search and setting.</param>
/// <param name="SharedEnfU95">From the no-echo threshold.</param>
/// <param name="ScaleU95">The relative error of every noise power, from the meter and the echoes' level.</param>
internal sealed record MeasuredPoint(PointResult Result, double OwnEnfU95 = 0, double SharedEnfU95 = 0, double ScaleU95 = 0)
{
    /// <summary>The C/N_REF that the rack measured for the row's set-up, even where a given one is used in its place.</summary>
    public Estimate? MeasuredCnRef { get; init; }

    /// <summary>The part of <see cref="ScaleU95"/> that comes from the echoes' level.</summary>
    public double EchoLevelU95 { get; init; }

    public ResultRow Row => Result.Row;

    public EchoProfile Echoes => Result.Echoes;

    public MeasuredPoint With(ResultRow row) => this with { Result = Result with { Row = row } };
}

/// <summary>Turns one point's searches into its row: END, ENF, their uncertainty, and the model's figures beside them.</summary>
internal sealed class PointAnalysis(MethodSettings settings, RunRecord record)
{
    // An attenuator's error grows with the span. The data sheet's figure for nearby settings is counted once more for each such span.
    const double AttenuatorSpanDb = 10;

    readonly Dictionary<SetUpRecord, LockSpread> sharedSpreads = [];

    /// <param name="search">The point's first search.</param>
    /// <param name="row">The row's identity, to which the figures are added.</param>
    public MeasuredPoint Of(SearchRecord search, ResultRow row) =>
        Analyse(search, row) with { MeasuredCnRef = MeasuredCnRefOf(search.SetUp) };

    Estimate? MeasuredCnRefOf(SetUpRecord setUp) =>
        setUp.MeasuredCnRef is var (cn, source) && !setUp.IsBetterThanIdeal() && CnU95(source, setUp.References[0]) is { } u95
            ? new(cn.Value, u95)
            : null;

    MeasuredPoint Analyse(SearchRecord search, ResultRow row)
    {
        var setUp = search.SetUp;
        var (status, note) = PointStatuses.Of(search, record);
        var repeatability = Repeatability.Of(search, record);
        var lockSpread = repeatability.LocksDiffer ? repeatability.Locks : SharedSpreadIn(setUp);
        var figures = status == PointStatus.Ok && !search.Started.IsReference ? FiguresOf(search, lockSpread) : null;
        var skipped = SkippedChecks.Of(search, figures, lockSpread);
        row = row with
        {
            Status = status,
            Note = note,
            Acquired = search.Ended?.Acquired,
            RackTimeS = search.RackTimeS,
            Criterion = setUp.Rate.Criterion.ToString(),
            ChecksSkipped = skipped == MethodCheck.None ? null : skipped.Words(),
        };
        var result = new PointResult(row, search.Started.Knob, search.Echoes, search.Curve, null) { Criterion = setUp.Rate.Criterion };
        if (search.Started.IsReference)
        {
            return new(result with { Row = status == PointStatus.Ok ? ReferenceRow(row, search) : row });
        }

        row = WithEcho(row, search);
        if (setUp.ReferenceAt(search.Fit?.TimeS ?? search.Started.TimeS) is not { } reference)
        {
            return new(result with { Row = row });
        }

        var referenceDb = figures?.Shift.ReferenceDb ?? reference.AttenuationDb;
        result = result with
        {
            Row = WithPrediction(WithReference(row, setUp, referenceDb), search, referenceDb),
            Reference = reference.Before.Curve,
            Repeats = [.. search.Locks.Skip(1).Select(repeat => repeat.Curve)],
            LaterReferences = [.. figures?.Shift.References.Skip(1).Select(source => source.Search.Curve) ?? []],
        };
        if (figures is null)
        {
            return new(result);
        }

        var budget = new EndBudget(figures, settings.Budget, ScatterIn(setUp), lockSpread, repeatability.References);
        result = result with { Row = WithEnd(result.Row, figures, budget), Budget = figures.HasEnd ? budget.Statement(skipped) : null };
        return WithEnf(result, figures, budget);
    }

    static ResultRow WithEcho(ResultRow row, SearchRecord search)
    {
        var echoes = search.Echoes.Echoes;
        if (echoes is not [.., var last] || (echoes.Count > 1 && search.Started.Knob == Knob.Attenuation))
        {
            return row;
        }

        // The limit of lock lies between the strongest level that was received and the weakest that was not.
        var lostDb = search.Readings.Where(reading => reading.Ratio is null && reading.EchoLevelDb > last.Level.Value)
            .Min(reading => reading.EchoLevelDb);
        return row with
        {
            DelayUs = last.Delay.Microseconds,
            EchoLevelDb = search.Started.Knob == Knob.Attenuation || row.Status.IsResult() ? last.Level.Value : null,
            EchoLevelU95Db = row.Status == PointStatus.LosesLock ? lostDb - last.Level.Value : null,
            OtherEchoLevelDb = echoes is [var other, _] ? other.Level.Value : null,
        };
    }

    Scatter ScatterIn(SetUpRecord setUp) => record.ScatterOf(setUp.Rate);

    LockSpread SharedSpreadIn(SetUpRecord setUp) =>
        sharedSpreads.TryGetValue(setUp, out var spread) ? spread : sharedSpreads[setUp] = Repeatability.SharedIn(setUp, record);

    BucketFigures? FiguresOf(SearchRecord search, LockSpread lockSpread)
    {
        var scatter = ScatterIn(search.SetUp);
        var share = BucketFigures.Of(search, scatter)?.AddedShare ?? 1;
        return BucketFigures.Of(search, scatter, lockSpread.Variance / (share * share) / scatter.Burstiness);
    }

    ResultRow ReferenceRow(ResultRow row, SearchRecord search)
    {
        // Measuring C/N_REF is this row's whole purpose, so a given one does not replace it, and none is assumed.
        var cn = search.SetUp.MeasuredCn(search) ?? (settings.Model.CnRefDb is { } given ? (new Db(given), CnRefSource.Given) : null);
        var u95 = CnU95(cn?.Source, search);
        var isKnown = u95 is not null && !search.SetUp.IsBetterThanIdeal();
        return row with
        {
            A0AttenuationDb = search.TrueAttenuationDb,
            CnRefDb = cn?.Cn.Value,
            CnRefSource = cn?.Source,
            CnRefU95Db = u95,
            CnDb = isKnown ? cn?.Cn.Value : null,
            CnU95Db = isKnown ? u95 : null,
            A0 = (-cn?.Cn)?.ToRatio(),
            SystemNoiseDbc = SystemNoiseDbc(SystemNoise.Of(search.SetUp, ScatterIn(search.SetUp)), (-cn?.Cn)?.ToRatio()),
        };
    }

    static double? SystemNoiseDbc(SystemNoise? noise, double? a0) => noise?.Share * a0 is > 0 and var s ? Db.FromRatio(s).Value : null;

    ResultRow WithReference(ResultRow row, SetUpRecord setUp, double referenceDb)
    {
        var (cn, source) = setUp.CnRef(settings.Model);
        var first = setUp.References[0];
        return row with
        {
            Holds = setUp.Holds,
            HoldsMeasured = setUp.Holds is null ? null : setUp.FaderGain.Rule is not null,
            A0AttenuationDb = referenceDb,
            DriftDb = setUp.References.Count > 1 ? referenceDb - first.TrueAttenuationDb : null,
            CnRefDb = cn.Value,
            CnRefSource = source,
            CnRefU95Db = CnU95(source, first),
            A0 = (-cn).ToRatio(),
        };
    }

    double? CnU95(CnRefSource? source, SearchRecord reference) =>
        source is CnRefSource.Meter or CnRefSource.Generator && reference.Fit is { } fit
            ? Uncertainty.Combine(ScatterIn(reference.SetUp).U95(fit.SettingVariance), CalibrationU95(source, reference))
            : null;

    /// <summary>The uncertainty of the C/N at a given setting of the attenuator.</summary>
    double CalibrationU95(CnRefSource? source, SearchRecord reference)
    {
        var setUp = reference.SetUp;
        var budget = settings.Budget;
        if (source != CnRefSource.Meter)
        {
            return source == CnRefSource.Generator ? budget.AttenuatorDb : 0;
        }

        var spanDb = Math.Abs(reference.AttenuationDb - setUp.Calibration.Noise?.AttenuationDb ?? 0);
        var rangeU95 = Scatter.NormalFactor * setUp.RangeErrorAt(reference)?.SigmaDb is { } seen
            ? Uncertainty.Combine(seen, budget.AttenuatorDb)
            : budget.AttenuatorDb * Math.Sqrt(1 + (spanDb / AttenuatorSpanDb));
        return Uncertainty.Combine(rangeU95, budget.MeterDb, Scatter.NormalFactor * setUp.Calibration.CnSigmaDb);
    }

    ResultRow WithPrediction(ResultRow row, SearchRecord search, double referenceDb)
    {
        var model = search.SetUp.ModelFor(settings.Model);
        var echoes = search.Echoes;
        var backOff = search.TrueAttenuationDb - referenceDb;
        if (search.Started.Knob == Knob.EchoLevel && echoes.Echoes.Count > 0 && backOff is not null)
        {
            var power = Bucket.EchoPowerFor(model, echoes, new(backOff.Value), search.SetUp.Holds);
            row = row with { PredictedEchoLevelDb = power > 0 ? Db.FromRatio(Math.Min(1, power)).Value : null };
        }

        var hasEchoes = echoes.ArePathsKnown() && (search.Started.Knob == Knob.Attenuation || row.Status.IsResult());
        var hasEnd = search.Started.Knob == Knob.Attenuation || backOff < PointStatuses.NoiseOffDb;
        return row with
        {
            PredictedEnf = hasEchoes ? model.NoiseOf(echoes).Enf : null,
            PredictedEndTotalDb = hasEchoes && hasEnd ? model.EndTotal(echoes)?.Value : null,
        };
    }

    ResultRow WithEnd(ResultRow row, BucketFigures figures, EndBudget budget)
    {
        row = row with
        {
            A1AttenuationDb = figures.Shift.ReferenceDb + figures.Shift.Db,
            DirectGainDb = figures.Gain?.MeasuredDb,
            SystemNoiseDbc = SystemNoiseDbc(figures.SystemNoise, row.A0),
            EchoLevelU95Db = figures.Search.Started.Knob == Knob.EchoLevel ? LevelU95(figures, budget) : null,
        };
        return !figures.HasEnd ? row : WithCn(figures.Search.SetUp, row with
        {
            EndDirectDb = figures.EndDirectDb,
            EndTotalDb = figures.EndTotalDb,
            EndU95Db = budget.Whole,
            EndU95CountingDb = budget.Counting,
            EndU95AttenuatorDb = budget.Attenuator,
            EndU95MeterDb = budget.Meter,
            EndU95DriftDb = budget.Drift,
            EndU95RelockDb = budget.Relock,
            EndU95EchoDb = budget.Echo,
            EndU95SystemNoiseDb = budget.SystemNoise,
        });
    }

    double LevelU95(BucketFigures figures, EndBudget budget)
    {
        // Where an echo's curve is flat, its slope is in doubt too, and that widens the level's interval.
        var scatter = ScatterIn(figures.Search.SetUp);
        var (fit, reference, _) = figures.Shift.Locks.First();
        var widening = Uncertainty.Combine(1, scatter.U95(fit.SlopeVariance));
        var relock = (budget.Relock ?? 0) * figures.AddedShare * reference.SlopePerDb / fit.SlopePerDb;
        return Uncertainty.Combine(widening * scatter.U95(fit.SettingVariance), relock, budget.EchoLevelError);
    }

    MeasuredPoint WithEnf(PointResult result, BucketFigures figures, EndBudget budget)
    {
        var row = result.Row;
        if (figures.Gain is null || row.A0 is not { } a0)
        {
            return new(result);
        }

        // A measured C/N_REF moves with the no-echo threshold, so that threshold's error falls on A0. With a given one it falls on A1.
        var a1 = a0 * figures.Left;
        var enf = a0 - a1;
        var ownEnf = ThresholdFit.NepersPerDb * a0 * Uncertainty.Combine(
            figures.AddedShare * budget.Own, (figures.Left - figures.AddedShare) * budget.Meter ?? 0,
            figures.HasEnd ? 0 : figures.Left * budget.SystemNoise ?? 0);
        var sharedEnf = ThresholdFit.NepersPerDb * (row.CnRefU95Db is not null ? a0 : a1) * budget.Shared;
        var calibration = row.CnRefSource == CnRefSource.Meter ? CalibrationU95(row.CnRefSource, figures.Search.SetUp.References[0]) : 0;
        var scale = ThresholdFit.NepersPerDb * Uncertainty.Combine(calibration, budget.EchoLevelError);
        row = row with
        {
            A1 = a1,
            Enf = enf,
            EnfDbc = enf > 0 ? Db.FromRatio(enf).Value : null,
            EnfU95 = Uncertainty.Combine(ownEnf, sharedEnf, scale * enf),
        };
        return new(result with { Row = row }, ownEnf, sharedEnf, scale) { EchoLevelU95 = ThresholdFit.NepersPerDb * budget.EchoLevelError };
    }

    /// <summary>A given C/N_REF must not overrule a measured one here, and one that is assumed or impossible gives no C/N.</summary>
    ResultRow WithCn(SetUpRecord setUp, ResultRow row)
    {
        var measured = setUp.MeasuredCnRef;
        var cnRef = setUp.IsBetterThanIdeal() ? null : measured?.Cn.Value ?? settings.Model.CnRefDb;
        var calibration = measured?.Source == CnRefSource.Meter ? CalibrationU95(CnRefSource.Meter, setUp.References[0]) : 0;
        return cnRef + row.EndTotalDb is { } cn
            ? row with { CnDb = cn, CnU95Db = Uncertainty.Combine(row.EndU95Db ?? 0, calibration) }
            : row;
    }
}
