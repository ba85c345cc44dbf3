namespace Bench.Reports;

/// <summary>How long each window lasted against its attenuation, with the two thresholds whose distance is the END.</summary>
internal static class WindowFigure
{
    const double NearDb = 1.5;

    public static Figure? Of(IReadOnlyList<SourcePoint> points)
    {
        var compared = points[0].Source.IsCompared;
        var criterion = points[0].Criterion;
        var chart = ThresholdFigure.AttenuationChart(points, "Time watched (s)");
        foreach (var (point, clean, echoed, origin) in ThresholdFigure.CurvesOf(points))
        {
            var source = point.Source;
            Draw(chart, clean, origin, source.Legend("No echo"), source.Pen(), source);
            if (!compared)
            {
                point.Result.LaterReferences.ToList().ForEach(later => DrawWindows(chart, later, 0, "No echo, later", source.Pen(2)));
            }

            if (point.Row.Status != PointStatus.NoReception)
            {
                var pen = compared ? source.Pen() with { Marker = source.Pen(1).Marker } : source.Pen(1);
                Draw(chart, echoed, origin, source.Legend("With echoes"), pen, source);
            }
        }

        var logWindow = Math.Log10(criterion.Window!.Value.TotalSeconds);
        chart.RuleAtY(logWindow, "Whole window");
        var distance = !compared && points is [{ Row: { Status: PointStatus.Ok, Holds: not null } } only]
            ? ThresholdFigure.MarkEnd(chart, only, logWindow + 0.5)
            : null;
        return Figure.Of(
            "Windows against attenuation",
            chart,
            "More attenuation means less noise.",
            "A filled mark is a window that ended with a failure, after that time. A hollow mark is one that stayed clean.",
            $"The vertical lines mark the thresholds: {criterion.Description}.",
            distance,
            "Windows with no picture, or far from a threshold, are not drawn.");
    }

    static void Draw(Chart chart, BerCurve? curve, double origin, string legend, Pen pen, Source source)
    {
        if (curve is not null)
        {
            DrawWindows(chart, curve, origin, legend, pen);
            ThresholdFigure.MarkThreshold(chart, curve, origin, pen, source, textAtTop: false);
        }
    }

    static void DrawWindows(Chart chart, BerCurve curve, double origin, string legend, Pen pen)
    {
        var windows = curve.Readings
            .Where(reading => Math.Abs(reading.AttenuationDb - (curve.ThresholdDb ?? reading.AttenuationDb)) <= NearDb)
            .ToLookup(reading => reading.Failures, reading => new Mark(reading.AttenuationDb - origin, Math.Log10(reading.GateS)));
        chart.Points(legend, pen with { Hollow = false }, windows[1]);
        chart.Points(windows.Contains(1) ? null : legend, pen with { Hollow = true }, windows[0]);
    }
}
