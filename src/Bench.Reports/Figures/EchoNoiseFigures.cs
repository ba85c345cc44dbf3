namespace Bench.Reports;

/// <summary>The article's Figs. 5 and 7: an echo's equivalent noise against its power.</summary>
internal static class EchoNoiseFigures
{
    public static Html Section(IReadOnlyList<SourceJob> jobs)
    {
        var series = (
            from job in jobs
            from point in job.Results.Points
            where point.Row is { DelayUs: not null, EchoLevelDb: not null, Enf: not null }
            group point.Row by (job, point.Row.DelayUs!.Value) into rows
            select new Series(rows.Key.job, rows.Key.Value, [.. rows])).ToList();
        return Html.Join(
            Figure.Row(
            [
                .. InPlots(series.Where(one => one.IsInsideGuard)).Select(some => Of(
                    "Echoes inside the guard interval (Poole's Fig. 5)", some,
                    "Such an echo adds only the virtual noise R, so the slope is R/P.")),
                .. InPlots(series.Where(one => !one.IsInsideGuard)).Select(some => Of(
                    "Echoes beyond the guard interval (Poole's Fig. 7)", some,
                    "Intersymbol interference grows with the delay, so the slope is (M + R)/P.")),
            ]),
            Slopes(jobs));
    }

    /// <summary>A level and its uncertainty in dB, as a linear power.</summary>
    public static Estimate PowerOf(double levelDb, double? u95Db) =>
        new(new Db(levelDb).ToRatio(), new Db(levelDb).ToRatio() * (u95Db ?? 0) * Math.Log(10) / 10);

    /// <summary>A plot takes as many delays as it has colours. In a comparison the colours are taken, and markers are used.</summary>
    static IEnumerable<List<Series>> InPlots(IEnumerable<Series> series)
    {
        var byDelay = series.GroupBy(one => one.DelayUs).ToList();
        var isCompared = byDelay.Exists(same => same.First().Job.Source.IsCompared);
        return byDelay.Chunk(isCompared ? Pen.MarkerCount : Pen.ColourCount).Select(delays => delays.SelectMany(same => same).ToList());
    }

    static Figure? Of(string title, List<Series> series, string caption)
    {
        var criterion = series.Count > 0 ? series[0].Job.Criterion : Criterion.Ber;
        var chart = new Chart(new("Echo power, P (direct path = 1)") { From = 0 }, new("ENF (direct path = 1)") { From = 0 })
        {
            Stamp = Source.Stamp(series.Select(one => one.Job.Source)),
            Criterion = criterion,
        };
        foreach (var one in series)
        {
            var strongest = new Echo(new(one.DelayUs), new(one.Rows.Max(row => row.EchoLevelDb!.Value)));
            chart.Line("Model", Pen.Model, [new(0, 0), new(strongest.Power, one.Job.Results.Model.NoiseOf(strongest).Enf)], 1.1);
        }

        var delays = series.Select(one => one.DelayUs).Distinct().ToList();
        foreach (var (job, delay, rows) in series)
        {
            chart.Points(job.Source.Legend(Show.Delay(delay)), job.Source.Pen(delays.IndexOf(delay)),
                from row in rows
                let power = PowerOf(row.EchoLevelDb!.Value, row.EchoLevelU95Db)
                select new Mark(power.Value, row.Enf!.Value, power.U95, row.EnfU95 ?? 0));
        }

        var method = $"At each step of the noise, the echo's level was found for {Show.Symbol(criterion)}.";
        return Figure.Of(title, chart, method, caption, Figure.Bars);
    }

    static Html Slopes(IReadOnlyList<SourceJob> jobs) =>
        new Table<(Source Source, EchoNoiseFinding Finding)>(
                [.. jobs.SelectMany(job => job.Results.Findings.OfType<EchoNoiseFinding>().Select(finding => (job.Source, finding)))])
            .Column("Delay", "µs", row => row.Source.Legend(Show.Number(row.Finding.DelayUs, "0.###")))
            .Column("ENF/P", "fitted", row => Show.Power(row.Finding.EnfAgainstPower.Slope))
            .Column("ENF/P", "model", row => Show.Power(row.Finding.PredictedMPerP + row.Finding.PredictedRPerP))
            .Column("R/P", "measured", row => Show.Power(row.Finding.RPerP), Layout.Extra)
            .Column("R/P", "model", row => Show.Power(row.Finding.PredictedRPerP), Layout.Extra)
            .Column("M/P", "measured", row => Show.Power(row.Finding.MPerP), Layout.Extra)
            .Column("M/P", "model", row => Show.Power(row.Finding.PredictedMPerP), Layout.Extra)
            .Column("Straight line", null, row => row.Finding.EnfAgainstPower.IsStraight ? "yes" : "no")
            .ToHtml();

    sealed record Series(SourceJob Job, double DelayUs, ResultRow[] Rows)
    {
        public bool IsInsideGuard => DelayUs >= 0 && DelayUs <= Job.Results.Model.Mode.GuardTime.Microseconds;
    }
}
