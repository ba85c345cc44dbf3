namespace Bench.Reports;

/// <summary>The article's Table 2 as a plot: each echo's noise, their sum, and the noise of all together.</summary>
internal static class MultiEchoFigure
{
    const string Sum = "Sum of those";
    const string Whole = "All together";

    public static Html Section(IReadOnlyList<SourceJob> jobs)
    {
        var entries = jobs.SelectMany(Entries).ToList();
        var rows = entries.Select(entry => entry.Name).Distinct().OrderBy(name => Array.IndexOf([Sum, Whole], name)).ToList();
        var chart = new Chart(new("ENF (direct path = 1)") { From = 0 }, new("") { Rows = rows })
        {
            Stamp = Source.Stamp(jobs.Select(job => job.Source)),
            Criterion = jobs[0].Criterion,
        };

        // Within a row the sessions and the model each have a lane, so that equal values do not hide each other.
        var lane = 0.6 / (jobs.Count + 1);
        foreach (var (index, job) in jobs.Index())
        {
            chart.Points(job.Source.Legend(), job.Source.Pen(),
                from entry in entries
                where entry.Source == job.Source
                let offset = lane * (index - (jobs.Count / 2.0))
                select new Mark(entry.Enf ?? double.NaN, rows.IndexOf(entry.Name) + offset, entry.U95 ?? 0));
        }

        chart.Points("Model", Pen.ModelPoint, entries.DistinctBy(entry => entry.Name).Select(
            entry => new Mark(entry.Predicted ?? double.NaN, rows.IndexOf(entry.Name) + (lane * jobs.Count / 2))));
        return Figure.Row(Figure.Of(
            "Each echo alone, and all together (Poole's Table 2)",
            chart,
            "If the echoes' noise adds, the sum of the single echoes' ENFs equals the ENF of the whole profile.",
            Figure.Bars));
    }

    static IEnumerable<Entry> Entries(SourceJob job)
    {
        foreach (var point in job.Results.Points)
        {
            var name = point.Echoes.Echoes is [var echo]
                ? $"{Show.Delay(echo.Delay.Microseconds)}, {Show.Number(echo.Level.Value, "0.#").In("dB")}"
                : Whole;
            yield return new(job.Source, name, point.Row.Enf, point.Row.EnfU95, point.Row.PredictedEnf);
        }

        foreach (var finding in job.Results.Findings.OfType<MultiEchoFinding>())
        {
            yield return new(job.Source, Sum, finding.SumOfEnfs.Value, finding.SumOfEnfs.U95, finding.PredictedEnf);
        }
    }

    sealed record Entry(Source Source, string Name, double? Enf, double? U95, double? Predicted);
}
