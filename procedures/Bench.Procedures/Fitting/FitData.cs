namespace Bench.Procedures;

/// <summary>Whether a point gives the echoes' share of the bucket, or only a bound on it.</summary>
internal enum ShareBound
{
    None,
    AtLeast,
    AtMost,
}

/// <summary>
/// A point as the fit sees it. Its figure is ENF/A0 = 1 − 1/END_direct, which needs neither C/N_REF nor the meter's scale.
/// </summary>
/// <param name="Session">The session's name.</param>
/// <param name="Source">The row.</param>
/// <param name="Share">ENF/A0.</param>
/// <param name="Bound">Whether that is only a bound.</param>
internal sealed record FitPoint(string? Session, MeasuredPoint Source, double Share, ShareBound Bound = ShareBound.None)
{
    /// <summary>The share's uncertainty from the point's own search.</summary>
    public double OwnU95 { get; init; }

    /// <summary>The share's uncertainty from the no-echo threshold.</summary>
    public double ReferenceU95 { get; init; }

    /// <summary>The same for the points that rest on the same no-echo thresholds.</summary>
    public (string?, double?, double?, double?) SetUp { get; } =
        (Session, Source.MeasuredCnRef?.Value, Source.Row.FrequencyMhz, Source.Row.LevelDbm);

    public EchoProfile Echoes => Source.Echoes;

    public double U95 => Uncertainty.Combine(OwnU95, ReferenceU95);
}

/// <summary>Chooses the points of one receiver in one mode that the model can be fitted to.</summary>
internal sealed class FitData
{
    // The 95 % range of a C/N_REF that was not measured: one from a data sheet, and the mode's default.
    const double GivenCnRefU95Db = 0.5;
    const double AssumedCnRefU95Db = 4;

    public FitData(DvbtMode mode, IReadOnlyList<(string? Name, IReadOnlyList<MeasuredPoint> Points)> sessions)
    {
        Mode = mode;
        Sessions = [.. sessions.Select(session => session.Name).OfType<string>()];
        Results = [.. sessions.SelectMany(session => session.Points).Where(point => point.Row.Status.IsResult())];
        LockU95Db = LockU95Of(Results);
        var all = sessions.SelectMany(session => session.Points.Select(point => PointOf(session.Name, point))).OfType<FitPoint>().ToList();
        Points = all.FindAll(point => !HasNulls(point.Echoes));
        TooStrong = all.Count - Points.Count;
        MeasuredCnRefs = [.. Results.Select(point => point.MeasuredCnRef).OfType<Estimate>().Distinct()];
    }

    public DvbtMode Mode { get; }

    public IReadOnlyList<string> Sessions { get; }

    /// <summary>Every row that says something of the receiver, whether the fit uses it or not.</summary>
    public IReadOnlyList<MeasuredPoint> Results { get; }

    public List<FitPoint> Points { get; }

    /// <summary>The points that give a figure, and not only a bound.</summary>
    public IEnumerable<FitPoint> Figures => Points.Where(point => point.Bound == ShareBound.None);

    /// <summary>How many points were left out because their echoes can cancel the direct path.</summary>
    public int TooStrong { get; }

    /// <summary>One for each set-up that measured it.</summary>
    public IReadOnlyList<Estimate> MeasuredCnRefs { get; }

    /// <summary>How far one lock can move a threshold. That includes the no-echo threshold, and so C/N_REF.</summary>
    public double LockU95Db { get; }

    public bool CnRefIsAssumed => MeasuredCnRefs.Count == 0 && GivenCnRefDb is null;

    /// <summary>The standard deviation of C/N_REF from one set-up to another.</summary>
    public double CnRefSpreadDb =>
        MeasuredCnRefs.Count < 2 ? 0 : MathNet.Numerics.Statistics.Statistics.StandardDeviation(MeasuredCnRefs.Select(cn => cn.Value));

    /// <summary>What is known of C/N_REF before the fit. Set-ups share the meter's error, so a mean is no better than one.</summary>
    public Estimate CnRef => (MeasuredCnRefs, GivenCnRefDb) switch
    {
        ([_, ..] all, _) => new(
            all.Average(cn => cn.Value),
            Math.Max(Uncertainty.Combine(all.Min(cn => cn.U95), LockU95Db), Scatter.NormalFactor * CnRefSpreadDb)),
        (_, { } given) => new(given, GivenCnRefU95Db),
        _ => new(Mode.DefaultCnRef.Value, AssumedCnRefU95Db),
    };

    double? GivenCnRefDb => Results.Where(point => point.Row.CnRefSource == CnRefSource.Given).Average(point => point.Row.CnRefDb);

    // The article found that noise adds only while the echoes' amplitudes stay below the direct path's.
    static bool HasNulls(EchoProfile echoes) => echoes.Echoes.Sum(echo => Math.Sqrt(echo.Power)) > 1 + 1e-9;

    // A row's term is that of the mean of its locks, in dB of END.
    static double LockU95Of(IReadOnlyList<MeasuredPoint> points) => Math.Sqrt(points
        .Average(point => (point.Row.EndU95RelockDb * point.Row.A1 / point.Row.A0) is { } u95
            ? u95 * u95 * (1 + point.Result.Repeats.Count)
            : (double?)null) ?? 0);

    FitPoint? PointOf(string? session, MeasuredPoint point)
    {
        if (point.Echoes.Echoes.Count == 0)
        {
            return null;
        }

        return point.Row switch
        {
            { Status: PointStatus.Ok, Enf: { } enf, A0: { } a0 } => new(session, point, enf / a0)
            {
                OwnU95 = point.OwnEnfU95 / a0,

                // With a measured C/N_REF, the row puts the reference's error on A0. In the share it falls on A1.
                ReferenceU95 = Uncertainty.Combine(
                    point.SharedEnfU95 / a0 * (point.Row.CnRefU95Db is null ? 1 : 1 - (enf / a0)),
                    ThresholdFit.NepersPerDb * LockU95Db * (1 - (enf / a0))),
            },
            { Status: PointStatus.NoReception } => new(session, point, 1, ShareBound.AtLeast),
            { Status: PointStatus.Tolerates0Db or PointStatus.LosesLock } => new(session, point, 1, ShareBound.AtMost),
            _ => null,
        };
    }
}
