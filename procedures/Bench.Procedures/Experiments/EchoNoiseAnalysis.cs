namespace Bench.Procedures;

/// <summary>Fits ENF against P for each delay. The delays inside the guard interval give R/P, and the rest of each slope is M/P.</summary>
internal static class EchoNoiseAnalysis
{
    public static Conclusions Of(EchoModel model, IReadOnlyList<MeasuredPoint> points)
    {
        var series = points.Where(point => point.Row.Enf is not null).GroupBy(point => point.Echoes.Echoes[^1].Delay)
            .Select(group => (Delay: group.Key, Line: LineOf([.. group])))
            .Where(entry => entry.Line is not null).Select(entry => (entry.Delay, Line: entry.Line!)).ToList();
        var scale = points.Select(point => point.ScaleU95).DefaultIfEmpty().Max();
        var parts = new NoiseParts(model, [.. series.Select(entry => (entry.Delay, entry.Line.Slope))], 0, scale);
        return new([.. points.Select(parts.Separate)])
        {
            Findings = [.. series.Select(entry =>
            {
                var (m, r) = parts.Split(entry.Line.Slope, [new(entry.Delay, default)]);
                var predicted = model.NoiseOf(new Echo(entry.Delay, default));
                return new EchoNoiseFinding(
                    entry.Delay.Microseconds, entry.Line, r is { U95: > 0 } ? parts.RPerP : r, m, predicted.R, predicted.M);
            })],
            Warnings = parts.RPerP is null && series.Count > 0
                ? ["R and M cannot be told apart with no echo inside the guard interval. Add a short delay, such as 0.53us."]
                : [],
        };
    }

    /// <summary>The line is not forced through zero, so an error in the no-echo threshold goes into its intercept.</summary>
    static LineFit? LineOf(IReadOnlyList<MeasuredPoint> points)
    {
        var line = Lines.Through([.. points.Select(point => (point.Echoes.TotalPower, point.Row.Enf ?? 0))], (i, _) => points[i].OwnEnfU95);
        if (line is null)
        {
            return null;
        }

        var shared = points.Max(point => point.SharedEnfU95);
        var relative = Uncertainty.Combine(shared / points[0].Row.A0 ?? 0, points[0].ScaleU95);
        return line with
        {
            Slope = line.Slope with { U95 = Uncertainty.Combine(line.Slope.U95, relative * line.Slope.Value) },
            Intercept = line.Intercept with { U95 = Uncertainty.Combine(line.Intercept.U95, shared) },
        };
    }
}
