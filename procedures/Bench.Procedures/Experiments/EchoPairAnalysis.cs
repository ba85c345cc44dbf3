namespace Bench.Procedures;

/// <summary>Fits one echo's power against the other's. The line is straight if their noise adds.</summary>
internal static class EchoPairAnalysis
{
    public static EchoPairFinding? Of(EchoModel model, Delay first, Delay second, Db end, IReadOnlyList<MeasuredPoint> points)
    {
        var wantedEnf = model.A0 * (1 - (-end).ToRatio());
        var usable = points.Where(point => point.Row.Enf > 0).ToList();
        bool IsFirst(Echo echo) =>
            Math.Abs(echo.Delay.Microseconds - first.Microseconds) < Math.Abs(echo.Delay.Microseconds - second.Microseconds);

        // The attenuator's steps miss the END a little, so each pair is scaled from the END that it achieved.
        var scaled = usable.ConvertAll(point =>
        {
            var scale = (1 - (-end).ToRatio()) * (point.Row.A0 / point.Row.Enf ?? 0);
            return (
                X: scale * point.Echoes.Echoes.Where(IsFirst).Sum(echo => echo.Power),
                Y: scale * point.Echoes.Echoes.Where(echo => !IsFirst(echo)).Sum(echo => echo.Power),
                Error: point.OwnEnfU95 / point.Row.Enf ?? 0);
        });

        // A relative error in a point's ENF moves it along its ray from the origin: off the line by that part of the intercept.
        double OffLine(int i, double slope) => scaled[i].Error * Math.Abs(scaled[i].Y - (slope * scaled[i].X));

        // Two points always lie on a line, and would test nothing.
        if (scaled.Count < 3 || Lines.Through([.. scaled.Select(pair => (pair.X, pair.Y))], OffLine) is not { } line)
        {
            return null;
        }

        var shared = usable.Average(point => point.SharedEnfU95 / point.Row.Enf ?? 0);
        var total = scaled.Average(pair => pair.X + pair.Y);
        var own = Uncertainty.Combine(scaled.Select(pair => pair.Error * (pair.X + pair.Y))) / scaled.Count;
        return new(
            first.Microseconds,
            second.Microseconds,
            end.Value,
            [.. scaled.OrderBy(pair => pair.X)
                .Select(pair => new PowerPair(new(pair.X, pair.X * pair.Error), new(pair.Y, pair.Y * pair.Error)))],
            line with { Intercept = line.Intercept with { U95 = Uncertainty.Combine(line.Intercept.U95, shared * line.Intercept.Value) } },
            new(total, Uncertainty.Combine(own, shared * total)),
            wantedEnf / model.NoiseOf(new Echo(first, default)).Enf,
            wantedEnf / model.NoiseOf(new Echo(second, default)).Enf);
    }
}
