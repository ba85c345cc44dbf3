namespace Bench.Reports;

/// <summary>END_total, or C/N_REF, against whatever a plan swept.</summary>
internal static class SweepFigure
{
    const int MostNamedRows = 40;

    static readonly Variable[] Variables =
    [
        new("Echo delay", "µs", row => row.DelayUs),
        new("Echo level", "dB", row => row.EchoLevelDb),
        new("Frequency", "MHz", row => row.FrequencyMhz),
        new("Signal level", "dBm", row => row.LevelDbm),
    ];

    static readonly Variable PointNumber = new("Point", null, row => row.Point);

    static readonly Quantity EndTotal =
        new("END_total", row => row.EndTotalDb, row => row.EndU95Db, row => row.PredictedEndTotalDb, job => job.MaxEnd);

    static readonly Quantity EndDirect = new("END_direct", row => row.EndDirectDb, row => row.EndU95Db, _ => null, _ => null);
    static readonly Quantity CnRef = new("C/N_REF", row => row.CnRefDb, row => row.CnRefU95Db, _ => null, job => job.MaxCn);

    /// <summary>The figure, or null if there are too few points for one.</summary>
    public static Figure? Of(IReadOnlyList<SourcePoint> points)
    {
        if (points.Count < 2)
        {
            return null;
        }

        var end = points.Any(point => point.Row.EndTotalDb is not null) ? EndTotal : EndDirect;
        var quantity = Headline.IsCnRef(points[0]) ? CnRef : end;
        var swept = Variables
            .Where(variable => points.All(point => variable.Of(point.Row) is not null))
            .Select(variable => (variable, Values: points.Select(point => variable.Of(point.Row)).Distinct().Count()))
            .Where(found => found.Values > 2).OrderByDescending(found => found.Values).Select(found => found.variable).FirstOrDefault();
        var name = Namer(points, swept);

        // A comparison has a plot for each test. It needs this one only for a sweep, whose families the markers must tell apart.
        if (points[0].Source.IsCompared && (swept is null || points.DistinctBy(name).Count() > Pen.MarkerCount))
        {
            return null;
        }

        var onlyRepeats = points.All(point => name(point).Length == 0);
        var inRows = swept is null && !onlyRepeats && points.DistinctBy(point => (point.Source, name(point))).Count() <= MostNamedRows;
        var chart = inRows ? InRows(points, quantity, name) : Against(swept ?? PointNumber, points, quantity, name);
        var missing = points.Count(point => quantity.Of(point.Row) is null);
        return Figure.Of(
            inRows ? $"{quantity.Name} side by side" : $"{quantity.Name} against {(swept ?? PointNumber).Name.ToLowerInvariant()}",
            chart,
            Figure.Bars,
            missing == 0 ? null : $"Not drawn, because there is no figure: {Show.Count(missing, "point")}. The results say why.");
    }

    static Chart Against(Variable x, IReadOnlyList<SourcePoint> points, Quantity y, Func<SourcePoint, string> name)
    {
        var chart = new Chart(new(x.Unit is null ? x.Name : $"{x.Name} ({x.Unit})"), new($"{y.Name} (dB)") { LeastSpan = 0.5 })
        {
            Stamp = Source.Stamp(points.Select(point => point.Source)),
            Criterion = points[0].Criterion,
        };

        // With more families than colours, they cannot be distinguished, and the model's line would zigzag between them.
        var families = points.Select(name).Distinct().ToList();
        var apart = families.Count <= Pen.ColourCount;
        var series = points.OrderBy(point => x.Of(point.Row)).GroupBy(point => (point.Source, Family: apart ? name(point) : "")).ToList();
        foreach (var family in series.Where(_ => apart))
        {
            chart.Line("Model", Pen.Model,
                family.Select(point => new Mark(x.Of(point.Row)!.Value, y.Predicted(point.Row) ?? double.NaN)), 1);
        }

        foreach (var family in series)
        {
            var (source, label) = family.Key;
            chart.Points(
                Legend(source, label),
                source.Pen(Math.Max(0, families.IndexOf(label))),
                family.Select(point => new Mark(x.Of(point.Row)!.Value, y.Of(point.Row) ?? double.NaN, 0, y.U95(point.Row) ?? 0)));
        }

        chart.RuleAtY(SharedLimit(points, y), "Limit");
        return chart;
    }

    static Chart InRows(IReadOnlyList<SourcePoint> points, Quantity x, Func<SourcePoint, string> name)
    {
        var names = points.Select(name).Distinct().ToList();
        var rows = points.OrderBy(point => names.IndexOf(name(point))).GroupBy(point => (point.Source, Name: name(point))).ToList();
        var chart = new Chart(
            new($"{x.Name} (dB)") { LeastSpan = 0.5 },
            new("") { Rows = rows.ConvertAll(row => Legend(row.Key.Source, row.Key.Name)) })
        {
            Stamp = Source.Stamp(points.Select(point => point.Source)),
            Criterion = points[0].Criterion,
        };
        chart.Points("Model", Pen.ModelPoint, rows.Select((repeats, row) => new Mark(x.Predicted(repeats.First().Row) ?? double.NaN, row)));
        foreach (var (row, repeats) in rows.Index())
        {
            // Each repeat has a lane of its own within the row.
            var count = repeats.Count();
            chart.Points(repeats.Key.Source.Legend(), repeats.Key.Source.Pen(), repeats.Select((point, i) =>
                new Mark(x.Of(point.Row) ?? double.NaN, row + (0.6 * (i - ((count - 1) / 2.0)) / count), x.U95(point.Row) ?? 0)));
        }

        chart.RuleAtX(SharedLimit(points, x), "Limit");
        return chart;
    }

    static string Legend(Source source, string name) => name.Length == 0 ? source.Legend() : source.Legend(name);

    static double SharedLimit(IReadOnlyList<SourcePoint> points, Quantity quantity) =>
        points.Select(point => quantity.Limit(point.Job.Job)).Distinct().ToList() is [{ } limit] ? limit.Value : double.NaN;

    /// <summary>Names a point by what differs among the points, other than what the axis shows.</summary>
    static Func<SourcePoint, string> Namer(IReadOnlyList<SourcePoint> points, Variable? axis)
    {
        var singleEchoes = points.All(point => point.Row is { DelayUs: not null, EchoLevelDb: not null });
        List<Func<SourcePoint, string?>> parts = [point => singleEchoes ? null : Show.Echoes(point.Echoes), point => point.Row.Mode];
        parts.AddRange(Variables.Skip(singleEchoes ? 0 : 2).Where(variable => variable != axis)
            .Select(variable => (Func<SourcePoint, string?>)(point => Show.Number(variable.Of(point.Row), "0.###").In(variable.Unit!))));
        parts.RemoveAll(part => !points.Select(part).Distinct().Skip(1).Any());
        return point => string.Join(", ", parts.Select(part => part(point)).OfType<string>());
    }

    sealed record Variable(string Name, string? Unit, Func<ResultRow, double?> Of);

    sealed record Quantity(
        string Name, Func<ResultRow, double?> Of, Func<ResultRow, double?> U95, Func<ResultRow, double?> Predicted, Func<Job, Db?> Limit);
}
