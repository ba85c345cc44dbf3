namespace Bench.Procedures;

/// <summary>Holds the sum of the single echoes' ENFs against that of the whole profile.</summary>
internal static class MultiEchoAnalysis
{
    // Three standard deviations: at the 95 % interval itself, one good run in twenty would be said not to add up.
    const double IntervalsAllowed = 1.5;

    public static Conclusions Of(EchoModel model, IReadOnlyList<MeasuredPoint> points)
    {
        var singles = points.Where(point => point is { Echoes.Echoes.Count: 1, Row.Enf: not null }).ToList();
        var slopes = singles.ConvertAll(point => (
            point.Echoes.Echoes[0].Delay,
            new Estimate(point.Row.Enf / point.Echoes.TotalPower ?? 0, point.Row.EnfU95 / point.Echoes.TotalPower ?? 0)));
        var sharedSlope = singles.Select(point => point.SharedEnfU95 / point.Echoes.TotalPower).DefaultIfEmpty().Min();
        var conclusions = new Conclusions([.. points.Select(new NoiseParts(model, slopes, sharedSlope, 0).Separate)]);
        if (points[^1] is not { Row: { Enf: { } enf, EnfU95: { } u95 } } whole || whole.Echoes.Echoes.Count < 2
            || singles.Count != whole.Echoes.Echoes.Count)
        {
            return conclusions;
        }

        // Every ENF is measured from the same no-echo threshold, so its error adds up in the sum and does not average out.
        var sum = singles.Sum(point => point.Row.Enf ?? 0);
        var own = Uncertainty.Combine(singles.Select(point => point.OwnEnfU95));
        var shared = singles.Sum(point => point.SharedEnfU95);
        var difference = new Estimate(sum - enf, Uncertainty.Combine(own, whole.OwnEnfU95, shared - whole.SharedEnfU95));
        return conclusions with
        {
            Findings =
            [
                new MultiEchoFinding(
                    new(sum, Uncertainty.Combine(own, shared, whole.ScaleU95 * sum)),
                    new(enf, u95),
                    difference,
                    Math.Abs(difference.Value) <= IntervalsAllowed * difference.U95,
                    model.NoiseOf(whole.Echoes).Enf),
            ],
        };
    }
}
