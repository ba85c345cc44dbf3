namespace Bench.Procedures;

/// <summary>Separates an ENF into M and R. An echo inside the guard interval gives R alone; for a longer one, M = ENF − (R/P)·P.</summary>
internal sealed class NoiseParts
{
    // A receiver may place its window a little early, so an echo at the very end of the guard interval is not trusted to be free of M.
    const double SafePartOfGuard = 0.9;

    readonly EchoModel model;

    /// <param name="model">Gives the guard interval and the equaliser limit, and no figure of noise.</param>
    /// <param name="slopes">The measured ENF/P at each delay.</param>
    /// <param name="sharedU95">The error that all slopes share, and that their mean keeps.</param>
    /// <param name="scaleU95">The same, as a part of their value.</param>
    public NoiseParts(EchoModel model, IReadOnlyList<(Delay Delay, Estimate Slope)> slopes, double sharedU95, double scaleU95)
    {
        this.model = model;
        var inside = slopes.Where(entry => IsInsideGuard(entry.Delay)).Select(entry => entry.Slope).ToList();
        if (inside.Count > 0)
        {
            var weights = inside.Sum(slope => 1 / (slope.U95 * slope.U95));
            var mean = inside.Sum(slope => slope.Value / (slope.U95 * slope.U95)) / weights;
            RPerP = new(mean, Math.Max(Math.Sqrt(1 / weights), Uncertainty.Combine(sharedU95, scaleU95 * mean)));
        }
    }

    public Estimate? RPerP { get; }

    public (Estimate? M, Estimate? R) Split(Estimate enf, IReadOnlyList<Echo> echoes)
    {
        if (echoes.All(echo => IsInsideGuard(echo.Delay)))
        {
            return (new Estimate(0, 0), enf);
        }

        var equalised = echoes.Where(echo => Math.Abs(echo.Delay.Microseconds) <= model.EqualiserLimit.Microseconds)
            .Sum(echo => echo.Power);
        if ((equalised == 0 ? new Estimate(0, 0) : RPerP) is not { } rPerP)
        {
            return (null, null);
        }

        var r = new Estimate(rPerP.Value * equalised, rPerP.U95 * equalised);
        return (new Estimate(enf.Value - r.Value, Uncertainty.Combine(enf.U95, r.U95)), r);
    }

    public MeasuredPoint Separate(MeasuredPoint point)
    {
        if (point.Row is not { Enf: { } enf, EnfU95: { } u95 })
        {
            return point;
        }

        var (m, r) = Split(new(enf, u95), point.Echoes.Echoes);
        return point.With(point.Row with { M = m?.Value, MU95 = m?.U95, R = r?.Value, RU95 = r?.U95 });
    }

    bool IsInsideGuard(Delay delay) => delay.Microseconds >= 0
        && delay.Microseconds <= Math.Min(
            SafePartOfGuard * model.Mode.GuardTime.Microseconds, model.Mode.GuardTime.Microseconds - model.SyncOffset.Microseconds);
}
