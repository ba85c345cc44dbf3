namespace Bench.Reports;

/// <summary>The echoes that were set: in time, and in frequency.</summary>
internal static class ChannelFigures
{
    const double DeepestNullDb = -40;
    const int Columns = 340;

    public static Figure? Profile(EchoProfile echoes, EchoModel model, string? stamp)
    {
        var floor = 10 * Math.Floor((Math.Max(-100, echoes.Echoes.Select(echo => echo.Level.Value).Append(-10).Min()) - 4) / 10);
        var chart = new Chart(new("Delay (µs)"), new("Level (dB)") { From = floor }) { Stamp = stamp };

        // Short echoes would be crowded into a corner by a limit that is nowhere near them.
        var isNearLimit = echoes.Echoes.Any(echo => echo.Delay.Microseconds > model.EqualiserLimit.Microseconds / 8);
        MarkGuard(chart, model, textAtTop: true);
        if (isNearLimit)
        {
            MarkEqualiserLimit(chart, model);
        }

        Stems(chart, "Direct path", Pen.Model with { Marker = OxyPlot.MarkerType.Square }, [new(0, 0)], floor);
        Stems(chart, "Echoes", Pen.Numbered(0, 0), Marks(echoes), floor);
        return Figure.Of(
            "The echo profile",
            chart,
            "An echo inside the guard interval only makes the channel uneven (R).",
            "Beyond it, the echo also causes intersymbol interference (M).",
            $"Past the equaliser limit{(isNearLimit ? "" : $", off the plot at {Show.EqualiserLimit(model)},")} all of it is noise.");
    }

    public static Figure? Response(EchoProfile echoes, DvbtMode mode, string? stamp)
    {
        var chart = new Chart(new("Frequency from the centre (MHz)"), new("Carrier power (dB)") { LeastSpan = 2 }) { Stamp = stamp };
        var gains = ChannelResponse.CarrierGains(echoes, mode);
        var levels = Array.ConvertAll(gains, gain => Math.Max(DeepestNullDb, Db.FromRatio(gain).Value));
        var carriers = levels.Select((level, k) => new Mark((k - (levels.Length / 2)) / mode.UsefulTime.Microseconds, level));

        // There are more carriers than dots, so each column keeps its highest and its lowest, and no null is lost.
        var outline = carriers.Chunk(levels.Length / Columns)
            .SelectMany(column => new[] { column.MinBy(mark => mark.Y), column.MaxBy(mark => mark.Y) }.OrderBy(mark => mark.X));
        chart.Line("|H|² relative to the direct path", Pen.Numbered(0, 0), outline, thickness: 0.8);
        return Figure.Of(
            "The channel's response",
            chart,
            "Calculated from the echoes, not measured.",
            $"The carriers range from {(levels.Min() <= DeepestNullDb ? "below " : "")}{Show.Number(levels.Min(), "0.0")}",
            $"to {Show.Number(levels.Max(), "+0.0;-0.0;0.0").In("dB")}.");
    }

    public static void MarkGuard(Chart chart, EchoModel model, bool textAtTop)
    {
        var guard = model.Mode.GuardTime.Microseconds;
        chart.Band(0, guard);
        chart.RuleAtX(guard, $"Guard, {Show.Number(guard, "0.#")} µs", textAtTop);
    }

    public static void MarkEqualiserLimit(Chart chart, EchoModel model) =>
        chart.RuleAtX(model.EqualiserLimit.Microseconds, $"Equaliser limit, {Show.EqualiserLimit(model)}");

    public static Mark[] Marks(EchoProfile echoes) =>
        [.. echoes.Echoes.Select(echo => new Mark(echo.Delay.Microseconds, echo.Level.Value))];

    static void Stems(Chart chart, string legend, Pen pen, Mark[] paths, double floor)
    {
        chart.Line(null, pen, paths.SelectMany(path => new[] { path with { Y = floor }, path, new(double.NaN, double.NaN) }));
        chart.Points(legend, pen, paths);
    }
}
