namespace Bench.Reports;

/// <summary>The article's Fig. 1: the largest echo that can be received, against its delay.</summary>
internal static class ToleranceFigure
{
    const string Title = "The largest tolerable echo (Poole's Fig. 1)";
    const int Samples = 200;

    public static Html Section(IReadOnlyList<SourceJob> jobs)
    {
        var criterion = jobs[0].Criterion;
        var chart = NewChart(jobs[0].Results.Model, Source.Stamp(jobs.Select(job => job.Source)), criterion);
        var delays = jobs.SelectMany(job => job.Results.Points).Select(point => point.Row.DelayUs).OfType<double>().ToList();
        foreach (var (source, results) in jobs)
        {
            var rows = results.Points.Select(point => point.Row).Where(row => row.DelayUs is not null).ToList();
            var tolerated = rows.Where(row => row.Status == PointStatus.Tolerates0Db)
                .Select(row => new Mark(row.DelayUs!.Value, 0)).ToList();
            List<Mark> measured = [.. Levels(rows, PointStatus.Ok)];
            List<Mark> lostLock = [.. Levels(rows, PointStatus.LosesLock)];

            // Each session's model would be a line in its colour, which a reader would take for its results.
            var line = source.IsCompared
                ? tolerated.Concat(measured).Concat(lostLock).OrderBy(mark => mark.X)
                : Curve(results.Model, delays);
            chart.Line(source.IsCompared ? null : "Model", source.ModelPen, line, source.IsCompared ? 0.7 : 1.1);
            chart.Points(source.Legend(), source.Pen(), measured);
            chart.Points(source.Legend("Loses lock"), source.Pen(source.Index + 1) with { Hollow = false }, lostLock);
            chart.Points(source.IsCompared ? source.Legend() : "Tolerates 0 dB", source.Pen() with { Hollow = true }, tolerated);
        }

        var losesLock = jobs.SelectMany(job => job.Results.Points).Any(point => point.Row.Status == PointStatus.LosesLock);
        return Figure.Row(Figure.Of(
            Title,
            chart,
            $"With no added noise, the echo was raised until the receiver reached {Show.Symbol(criterion)}.",
            "An open mark means that it never did.",
            losesLock ? "Where the receiver lost lock first, the mark is at the level of that loss." : null,
            jobs[0].Source.IsCompared ? "The lines only join each receiver's points." : null,
            Figure.Bars));
    }

    public static Figure? Of(EchoModel model, EchoProfile echoes, string stamp)
    {
        var chart = NewChart(model, stamp, null);
        chart.Line("Model", Pen.Model, Curve(model, [.. echoes.Echoes.Select(echo => echo.Delay.Microseconds)]));
        chart.Points("These echoes", Pen.Numbered(0, 0), ChannelFigures.Marks(echoes));
        return Figure.Of(Title, chart, "An echo above the line ends reception by itself, with no added noise.");
    }

    static IEnumerable<Mark> Levels(List<ResultRow> rows, PointStatus status) =>
        from row in rows
        where row.Status == status
        select new Mark(row.DelayUs!.Value, row.EchoLevelDb ?? double.NaN, 0, row.EchoLevelU95Db ?? 0);

    static Chart NewChart(EchoModel model, string? stamp, Criterion? criterion)
    {
        var chart = new Chart(new("Echo delay (µs)"), new("Echo level (dB)")) { Stamp = stamp, Criterion = criterion };
        ChannelFigures.MarkGuard(chart, model, textAtTop: false);
        ChannelFigures.MarkEqualiserLimit(chart, model);
        return chart;
    }

    static IEnumerable<Mark> Curve(EchoModel model, List<double> delays)
    {
        var limit = model.EqualiserLimit.Microseconds;
        var (from, to) = (delays.Append(0).Min(), delays.Append(1.15 * limit).Max());
        return Enumerable.Range(0, Samples + 1).Select(i => from + ((to - from) * i / Samples))
            .Concat([limit, Math.BitIncrement(limit)]).Order()
            .Select(delay => new Mark(delay, model.LargestEcho(new(delay)).Value));
    }
}
