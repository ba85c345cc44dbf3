namespace Bench.Reports;

/// <summary>BER against attenuation, with the two thresholds whose distance is the END.</summary>
internal static class BerFigure
{
    const double WindowDb = 1.5;

    public static Figure? Of(IReadOnlyList<SourcePoint> points)
    {
        // Each rack has a noise level of its own, so sessions line up only at their no-echo thresholds.
        var compared = points[0].Source.IsCompared;
        var chart = new Chart(
            new(compared ? "Attenuation above the no-echo threshold (dB)" : "Noise attenuation (dB)") { LeastSpan = 1 },
            new("BER after Viterbi") { Decades = true, LeastSpan = 2 })
        {
            Stamp = Source.Stamp(points.Select(point => point.Source)),
        };
        foreach (var point in points)
        {
            var (clean, echoed) = Headline.IsCnRef(point) ? (point.Result.Curve, null) : (point.Result.Reference, point.Result.Curve);
            if ((compared ? clean?.ThresholdDb : 0) is not { } origin)
            {
                continue;
            }

            var source = point.Source;
            Draw(chart, clean, origin, source.Legend("No echo"), source.Pen() with { Hollow = true }, source);
            if (point.Row.Status != PointStatus.NoReception)
            {
                Draw(chart, echoed, origin, source.Legend("With echoes"), compared ? source.Pen() : source.Pen(1), source);
            }
        }

        chart.RuleAtY(Math.Log10(DvbtMode.ReferenceBer), "BER_REF");
        return Figure.Of(
            "BER against attenuation",
            chart,
            "More attenuation means less noise. The upright lines mark the thresholds, where the BER is 2 × 10⁻⁴.",
            points is [var only] ? Distance(only.Row) : null,
            "Readings at one setting are pooled. Those with no lock or no errors, or far from a threshold, are not drawn.");
    }

    static void Draw(Chart chart, BerCurve? curve, double origin, string legend, Pen pen, Source source)
    {
        if (curve is null)
        {
            return;
        }

        chart.Points(legend, pen,
            from reading in curve.Readings
            where reading.Ber is not null && Math.Abs(reading.AttenuationDb - (curve.ThresholdDb ?? reading.AttenuationDb)) <= WindowDb
            group reading by reading.AttenuationDb into setting
            select new Mark(setting.Key - origin, Math.Log10(Pool([.. setting]))));
        if (curve.ThresholdDb is { } threshold)
        {
            chart.RuleAtX(threshold - origin, source.IsCompared ? null : Show.Decibels(threshold).In("dB"), pen: pen);
        }
    }

    static double Pool(List<Reading> readings) => readings.TrueForAll(reading => reading is { Errors: not null, Bits: > 0 })
        ? readings.Sum(reading => (double)reading.Errors!.Value) / readings.Sum(reading => (double)reading.Bits!.Value)
        : readings.Average(reading => reading.Ber!.Value);

    static string? Distance(ResultRow row) => (row.Holds, row.EndTotalDb ?? row.EndDirectDb) switch
    {
        (HeldLevel.Direct, not null) => "The echo simulator held the direct path's level, so the distance between them shows END_direct.",
        (HeldLevel.Total, not null) => "The echo simulator held the total power, so the distance between them shows END_total.",
        _ => null,
    };
}
