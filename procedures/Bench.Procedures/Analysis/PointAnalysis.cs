namespace Bench.Procedures;

/// <summary>A row, with its ENF's error in two parts: sums and fits must not average away the part that all rows share.</summary>
/// <param name="Result">The row.</param>
/// <param name="OwnEnfU95">From the row's own search and setting.</param>
/// <param name="SharedEnfU95">From the no-echo threshold.</param>
/// <param name="ScaleU95">The relative error of every noise power, from the meter.</param>
internal sealed record MeasuredPoint(PointResult Result, double OwnEnfU95 = 0, double SharedEnfU95 = 0, double ScaleU95 = 0)
{
    public ResultRow Row => Result.Row;

    public EchoProfile Echoes => Result.Echoes;

    public MeasuredPoint With(ResultRow row) => this with { Result = Result with { Row = row } };
}

/// <summary>The noise bucket: turns one point's threshold and its reference into END, ENF and their uncertainty.</summary>
internal sealed class PointAnalysis(MethodSettings settings, Scatter scatter)
{
    /// <param name="search">The point's search.</param>
    /// <param name="row">The row's identity, to which the figures are added.</param>
    public MeasuredPoint Of(SearchRecord search, ResultRow row)
    {
        var (setUp, echoes) = (search.SetUp, search.Echoes);
        var reference = setUp.ReferenceAt(search.Fit?.TimeS ?? search.Started.TimeS);
        var (status, note) = PointStatuses.Of(search);
        row = row with { Status = status, Note = note, Acquired = search.Ended?.Acquired, RackTimeS = search.RackTimeS };
        var point = new MeasuredPoint(
            new(row, search.Started.Knob, echoes, search.Curve, search.Started.IsReference ? null : reference?.Before.Curve));
        if (search.Started.IsReference)
        {
            return point.With(search.Fit is { } own ? ReferenceRow(row, search, own) : row);
        }

        if (echoes.Echoes is [.., var last] && (echoes.Echoes.Count == 1 || search.Started.Knob == Knob.EchoLevel))
        {
            var levelIsKnown = search.Started.Knob == Knob.Attenuation || status.IsResult();
            row = row with { DelayUs = last.Delay.Microseconds, EchoLevelDb = levelIsKnown ? last.Level.Value : null };
            row = row with { OtherEchoLevelDb = echoes.Echoes is [var other, _] ? other.Level.Value : null };
        }

        if (reference is null)
        {
            return point.With(row);
        }

        row = WithPrediction(WithReference(row, setUp, reference), search, reference);
        return status == PointStatus.Ok && search.Fit is { } fit ? WithBucket(point.With(row), search, fit, reference) : point.With(row);
    }

    /// <summary>The model at a set-up's C/N_REF.</summary>
    public EchoModel ModelOf(SetUpRecord setUp) => settings.Model.For(setUp.Signal.Mode) with { CnRef = setUp.CnRef(settings.Model).Cn };

    ResultRow ReferenceRow(ResultRow row, SearchRecord search, ThresholdFit fit)
    {
        // Measuring C/N_REF is this row's whole purpose, so a given one does not replace it, and none is assumed.
        var cn = search.SetUp.MeasuredCn(search) ?? (settings.Model.CnRefDb is { } given ? (new Db(given), CnRefSource.Given) : null);
        var u95 = CnU95(cn?.Source, fit);
        var isKnown = u95 is not null && !search.SetUp.IsBetterThanIdeal;
        return row with
        {
            A0AttenuationDb = search.TrueAttenuationDb,
            CnRefDb = cn?.Cn.Value,
            CnRefSource = cn?.Source,
            CnRefU95Db = u95,
            CnDb = isKnown ? cn?.Cn.Value : null,
            CnU95Db = isKnown ? u95 : null,
            A0 = (-cn?.Cn)?.ToRatio(),
        };
    }

    ResultRow WithReference(ResultRow row, SetUpRecord setUp, Reference reference)
    {
        var (cn, source) = setUp.CnRef(settings.Model);
        var first = setUp.References[0];
        return row with
        {
            Holds = setUp.Holds,
            HoldsMeasured = setUp.Holds is null ? null : setUp.SetUp.Holds is null,
            A0AttenuationDb = reference.AttenuationDb,
            DriftDb = setUp.References.Count > 1 ? reference.AttenuationDb - first.TrueAttenuationDb : null,
            CnRefDb = cn.Value,
            CnRefSource = source,
            CnRefU95Db = CnU95(source, first.Fit),
            A0 = (-cn).ToRatio(),
        };
    }

    double? CnU95(CnRefSource? source, ThresholdFit? fit) => source is CnRefSource.Meter or CnRefSource.Generator && fit is not null
        ? Uncertainty.Combine(
            scatter.U95(fit.SettingVariance), settings.Budget.AttenuatorDb, source == CnRefSource.Meter ? settings.Budget.MeterDb : 0)
        : null;

    ResultRow WithPrediction(ResultRow row, SearchRecord search, Reference reference)
    {
        var (model, echoes) = (ModelOf(search.SetUp), search.Echoes);
        var backOff = search.TrueAttenuationDb - reference.AttenuationDb;
        if (search.Started.Knob == Knob.EchoLevel && echoes.Echoes.Count > 0 && backOff is not null)
        {
            var power = Bucket.EchoPowerFor(model, echoes, new(backOff.Value), search.SetUp.Holds);
            row = row with { PredictedEchoLevelDb = power > 0 ? Db.FromRatio(Math.Min(1, power)).Value : null };
        }

        var hasEchoes = ArePathsKnown(echoes) && (search.Started.Knob == Knob.Attenuation || row.Status.IsResult());
        var hasEnd = search.Started.Knob == Knob.Attenuation || backOff < PointStatuses.NoiseOffDb;
        return row with
        {
            PredictedEnf = hasEchoes ? model.NoiseOf(echoes).Enf : null,
            PredictedEndTotalDb = hasEchoes && hasEnd ? model.EndTotal(echoes)?.Value : null,
        };
    }

    MeasuredPoint WithBucket(MeasuredPoint point, SearchRecord search, ThresholdFit fit, Reference reference)
    {
        var row = point.Row with { A1AttenuationDb = search.TrueAttenuationDb };
        var shown = (search.TrueAttenuationDb ?? 0) - reference.AttenuationDb;
        double? echoGain = ArePathsKnown(point.Echoes) ? Db.FromRatio(1 + point.Echoes.TotalPower).Value : null;
        var (direct, total) = search.SetUp.Holds == HeldLevel.Total ? (shown - echoGain, (double?)shown) : (shown, shown + echoGain);

        // On the level knob, the error of the BER is turned into END by the slope that the attenuator would have there.
        var onLevel = search.Started.Knob == Knob.EchoLevel;
        var left = new Db(-(direct ?? shown)).ToRatio();
        var own = scatter.U95(onLevel ? fit.LogBerVariance / Math.Pow(reference.SlopePerDb * left, 2) : fit.SettingVariance);
        var shared = scatter.U95(reference.Variance);
        var metered = search.AttenuatorErrorDb is not null && reference.Before.AttenuatorErrorDb is not null;
        var instrument = metered ? settings.Budget.MeterDb : settings.Budget.AttenuatorDb;
        var drift = DriftU95(reference);

        // Where an echo's curve is flat, its slope is in doubt too, and that widens the level's interval.
        var widening = Uncertainty.Combine(1, scatter.U95(fit.SlopeVariance));
        row = onLevel ? row with { EchoLevelU95Db = widening * scatter.U95(fit.SettingVariance) } : row;
        if (!onLevel || shown < PointStatuses.NoiseOffDb)
        {
            row = row with
            {
                EndDirectDb = direct,
                EndTotalDb = total,
                EndU95Db = Uncertainty.Combine(own, shared, instrument, drift ?? 0),
                EndU95CountingDb = Uncertainty.Combine(own, shared),
                EndU95AttenuatorDb = metered ? null : instrument,
                EndU95MeterDb = metered ? instrument : null,
                EndU95DriftDb = drift,
            };
            row = WithCn(row, search.SetUp);
        }

        if (direct is null || row.A0 is not { } a0)
        {
            return point.With(row);
        }

        // A measured C/N_REF moves with the no-echo threshold, so that threshold's error falls on A0. With a given one it falls on A1.
        var (a1, enf, measured) = (a0 * left, a0 * (1 - left), row.CnRefU95Db is not null);
        var ownEnf = ThresholdFit.NepersPerDb * a1 * Uncertainty.Combine(own, instrument);
        var sharedEnf = ThresholdFit.NepersPerDb * (measured ? a0 : a1) * Uncertainty.Combine(shared, drift ?? 0);
        var scale = ThresholdFit.NepersPerDb * (row.CnRefSource == CnRefSource.Meter ? settings.Budget.MeterDb : 0);
        row = row with
        {
            A1 = a1,
            Enf = enf,
            EnfDbc = enf > 0 ? Db.FromRatio(enf).Value : null,
            EnfU95 = Uncertainty.Combine(ownEnf, sharedEnf, scale * enf),
        };
        return point.With(row) with { OwnEnfU95 = ownEnf, SharedEnfU95 = sharedEnf, ScaleU95 = scale };
    }

    /// <summary>A given C/N_REF must not overrule a measured one here, and one that is assumed or impossible gives no C/N.</summary>
    ResultRow WithCn(ResultRow row, SetUpRecord setUp)
    {
        var cnRef = setUp.IsBetterThanIdeal ? null : setUp.MeasuredCnRef?.Cn.Value ?? settings.Model.CnRefDb;
        var meter = setUp.MeasuredCnRef?.Source == CnRefSource.Meter ? settings.Budget.MeterDb : 0;
        return cnRef + row.EndTotalDb is { } cn ? row with { CnDb = cn, CnU95Db = Uncertainty.Combine(row.EndU95Db ?? 0, meter) } : row;
    }

    /// <summary>
    /// The change between two references may have come at any time between them. What counting explains of it is left out.
    /// </summary>
    double? DriftU95(Reference reference)
    {
        if (reference is not { Before.Fit: { } first, After.Fit: { } second })
        {
            return null;
        }

        var change = (reference.After.TrueAttenuationDb - reference.Before.TrueAttenuationDb) ?? 0;
        return Math.Sqrt(Math.Max(0, (change * change) - Math.Pow(scatter.U95(first.SettingVariance + second.SettingVariance), 2))) / 2;
    }

    /// <summary>Hand readings can name a profile without giving its echoes.</summary>
    static bool ArePathsKnown(EchoProfile echoes) => echoes.Echoes.Count > 0 || echoes == EchoProfile.None;
}
