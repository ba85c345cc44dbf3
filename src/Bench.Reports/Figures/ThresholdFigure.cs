namespace Bench.Reports;

/// <summary>The error ratio against attenuation, with the two thresholds whose distance is the END.</summary>
internal static class ThresholdFigure
{
    const int MostJoined = 400;
    const double WindowDb = 1.5;
    const double SpanBelowDecades = 0.6;

    public static Figure? Of(IReadOnlyList<SourcePoint> points) =>
        points[0].Criterion.CountsFailures ? WindowFigure.Of(points) : OfRatios(points);

    /// <summary>An empty chart of a quantity, in decades, against attenuation.</summary>
    public static Chart AttenuationChart(IReadOnlyList<SourcePoint> points, string quantity)
    {
        var attenuation = points[0].Source.IsCompared ? "Attenuation above the no-echo threshold (dB)" : "Noise attenuation (dB)";
        return new(new(attenuation) { LeastSpan = 1 }, new(quantity) { Decades = true, LeastSpan = 2 })
        {
            Stamp = Source.Stamp(points.Select(point => point.Source)),
            Criterion = points[0].Criterion,
        };
    }

    /// <summary>Each rack has a noise level of its own, so compared sessions line up only at their no-echo thresholds.</summary>
    public static IEnumerable<(SourcePoint Point, BerCurve? Clean, BerCurve? Echoed, double Origin)> CurvesOf(
        IReadOnlyList<SourcePoint> points)
    {
        var compared = points[0].Source.IsCompared;
        foreach (var point in points)
        {
            var (clean, echoed) = Headline.IsCnRef(point) ? (point.Result.Curve, null) : (point.Result.Reference, point.Result.Curve);
            if ((compared ? clean?.ThresholdDb : 0) is { } origin)
            {
                yield return (point, clean, echoed, origin);
            }
        }
    }

    static Figure? OfRatios(IReadOnlyList<SourcePoint> points)
    {
        var compared = points[0].Source.IsCompared;
        var criterion = points[0].Criterion;
        var isBer = criterion.Kind == CriterionKind.Ber;
        var chart = AttenuationChart(points, isBer ? "BER after Viterbi" : "Packet error ratio");
        foreach (var (point, clean, echoed, origin) in CurvesOf(points))
        {
            var source = point.Source;
            Draw(chart, clean, origin, source.Legend("No echo"), source.Pen() with { Hollow = true }, source);
            if (point.Row.Status != PointStatus.NoReception)
            {
                Draw(chart, echoed, origin, source.Legend("With echoes"), compared ? source.Pen() : source.Pen(1), source);
            }

            if (!compared)
            {
                chart.Points("No echo, later", source.Pen(2) with { Hollow = true }, point.Result.LaterReferences.SelectMany(MarksOf));
                chart.Points("After a fresh lock", source.Pen(3) with { Hollow = false }, point.Result.Repeats.SelectMany(MarksOf));
            }
        }

        var reference = Math.Log10(criterion.Reference);
        chart.RuleAtY(reference, Show.Symbol(criterion));
        var distance = !compared && points is [{ Row: { Status: PointStatus.Ok, Holds: not null } } only]
            ? MarkEnd(chart, only, reference - SpanBelowDecades)
            : null;
        return Figure.Of(
            $"{(isBer ? "BER" : "Packet error ratio")} against attenuation",
            chart,
            "More attenuation means less noise.",
            $"The vertical lines mark the thresholds, where the {criterion.Quantity} is {Show.Scientific(criterion.Reference)}.",
            distance,
            "Readings at one setting are combined. Those with no lock or no errors, or far from a threshold, are not drawn.");
    }

    static void Draw(Chart chart, BerCurve? curve, double origin, string legend, Pen pen, Source source)
    {
        if (curve is null)
        {
            return;
        }

        var marks = MarksOf(curve).Select(mark => mark with { X = mark.X - origin }).ToList();
        chart.Line(null, pen, marks.Count <= MostJoined ? marks : [], thickness: 0.7);
        chart.Points(legend, pen, marks);
        MarkThreshold(chart, curve, origin, pen, source, textAtTop: true);
    }

    public static void MarkThreshold(Chart chart, BerCurve curve, double origin, Pen pen, Source source, bool textAtTop)
    {
        if (curve.ThresholdDb is { } threshold)
        {
            chart.RuleAtX(threshold - origin, source.IsCompared ? null : Show.Decibels(threshold).In("dB"), textAtTop, pen);
        }
    }

    static IEnumerable<Mark> MarksOf(BerCurve curve) =>
        from reading in curve.Readings
        where reading.Ratio is not null && Math.Abs(reading.AttenuationDb - (curve.ThresholdDb ?? reading.AttenuationDb)) <= WindowDb
        group reading by reading.AttenuationDb into setting
        orderby setting.Key
        select new Mark(setting.Key, Math.Log10(Pool([.. setting])));

    static double Pool(List<Reading> readings)
    {
        var counts = readings.ConvertAll(one => (Errors: one.BadPackets ?? one.Errors, Tested: one.Packets ?? one.Bits));
        return counts.TrueForAll(count => count is { Errors: not null, Tested: > 0 })
            ? counts.Sum(count => (double)count.Errors!.Value) / counts.Sum(count => (double)count.Tested!.Value)
            : readings.Average(reading => reading.Ratio!.Value);
    }

    /// <summary>Draws the distance between the thresholds, and says which END it shows.</summary>
    public static string? MarkEnd(Chart chart, SourcePoint point, double atY)
    {
        var (name, held, end) = point.Row.Holds == HeldLevel.Total
            ? ("END_total", "the total power", point.Row.EndTotalDb)
            : ("END_direct", "the direct path's level", point.Row.EndDirectDb);
        if ((point.Result.Reference?.ThresholdDb, point.Result.Curve.ThresholdDb, end) is not ({ } from, { } to, { } endDb))
        {
            return null;
        }

        // Across a small END there is no room for an arrow's heads, or its text.
        var isCorrected = Math.Abs(to - from - endDb) >= 0.01;
        if (to - from > 1)
        {
            var label = isCorrected ? Show.Decibels(to - from) : $"{name} {Show.Decibels(endDb)}";
            chart.Span(from, to, atY, label.In("dB"));
        }

        var rule = point.Result.KeepsNeitherLevelConstant()
            ? $"With the echoes on, the direct path changed by {Show.Change(point.Row.DirectGainDb)}. The"
            : $"The echo simulator kept {held} constant, so the";
        return $"{rule} distance between the lines shows {name}"
            + (isCorrected ? $": {Show.Decibels(endDb).In("dB")}, after correction for drift, repeats and the rack's checks." : ".");
    }
}
