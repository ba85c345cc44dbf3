namespace Bench.Reports;

/// <summary>The plots of a fitted model: over its points, and beside the article's.</summary>
internal sealed class FitFigures(ModelFit fit, string? stamp)
{
    const int Samples = 300;

    static readonly Pen Own = Pen.Numbered(0, 0);
    static readonly Pen NoiseOff = Pen.Numbered(1, 1) with { Hollow = true };

    readonly FittedModel receiver = fit.Receiver;
    readonly EchoModel article = new(fit.Receiver.Model.Mode);
    readonly List<FitResidual> singles = [.. fit.Residuals.Where(point => point.Echoes.Echoes.Count == 1)];

    public Figure? Noise()
    {
        var chart = NewChart("ENF/P (dB)", guardTextAtTop: true);
        AddCurves(chart, (model, echo) => Db.FromRatio(model.NoiseOf(echo).Enf).Value);
        AddPoints(chart, singles, point =>
            new(DelayOf(point), Db.FromRatio(point.Enf.Value / point.Echoes.TotalPower).Value, 0, ErrorDb(point)));
        return Figure.Of("The fit over the measured points", chart, "The noise of one echo, relative to its own power.", Figure.Bars);
    }

    public Figure? Tolerance()
    {
        var chart = NewChart("Echo level (dB)");
        AddCurves(chart, (model, echo) => model.LargestEcho(echo.Delay).Value);
        chart.Points("Measured, noise off", NoiseOff,
            from point in singles
            where point.EndDirectDb is null
            select new Mark(DelayOf(point), point.Echoes.Echoes[0].Level.Value, 0, ErrorDb(point)));
        return Figure.Of(
            "The largest tolerable echo, beside the article's",
            chart,
            "An echo above the line ends reception by itself, with no added noise.",
            $"The article's receiver has its own C/N_REF of {Show.Decibels(article.CnRef.Value).In("dB")}.");
    }

    public Figure? Residuals()
    {
        var chart = NewChart("Measured less fitted ENF (dB)");
        chart.RuleAtY(0, null);
        AddPoints(chart, fit.Residuals, point => new(DelayOf(point), point.ResidualDb ?? double.NaN, 0, ErrorDb(point)));
        var hasProfiles = singles.Count < fit.Residuals.Count;
        return Figure.Of("Residuals", chart, hasProfiles ? "A profile is drawn at its longest delay." : null, Figure.Bars);
    }

    static double DelayOf(FitResidual point) => point.Echoes.Echoes.Max(echo => echo.Delay.Microseconds);

    static double ErrorDb(FitResidual point) => Db.FromRatio(1 + (point.Enf.U95 / point.Enf.Value)).Value;

    static void AddPoints(Chart chart, IReadOnlyList<FitResidual> points, Func<FitResidual, Mark> mark)
    {
        chart.Points("Measured", Own, points.Where(point => point.EndDirectDb is not null).Select(mark));
        chart.Points("Measured, noise off", NoiseOff, points.Where(point => point.EndDirectDb is null).Select(mark));
    }

    Chart NewChart(string quantity, bool guardTextAtTop = false)
    {
        var chart = new Chart(new("Echo delay (µs)"), new(quantity)) { Stamp = stamp, Criterion = receiver.Criterion };
        ChannelFigures.MarkGuard(chart, receiver.Model, guardTextAtTop);
        return chart;
    }

    void AddCurves(Chart chart, Func<EchoModel, Echo, double> figure)
    {
        double[] limits = [article.EqualiserLimit.Microseconds, receiver.Model.EqualiserLimit.Microseconds];
        var measured = receiver.Measured.Select(echo => echo.Delay.Microseconds).Append(0).ToList();
        var (from, to) = (measured.Min(), Math.Max(measured.Max(), 1.15 * limits.Max()));
        var delays = Enumerable.Range(0, Samples + 1).Select(i => from + ((to - from) * i / Samples))
            .Concat(limits).Concat(limits.Select(Math.BitIncrement)).Order().ToList();
        IEnumerable<Mark> Curve(EchoModel model) => delays.Select(us => new Mark(us, figure(model, new(new(us), default))));
        chart.Line("The article", Pen.Model, Curve(article), 1.1);
        chart.Line("This receiver, fitted", Own, Curve(receiver.Model), 1.6);
    }
}
