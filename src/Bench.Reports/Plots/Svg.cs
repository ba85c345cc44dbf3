using System.Text;
using OxyPlot;

namespace Bench.Reports;

/// <summary>Turns a chart into SVG that can stand inside a page, or be cut out of it as a file.</summary>
internal static class Svg
{
    /// <summary>Near a phone's width, so that one drawing is legible there, two abreast on a desk, and on paper.</summary>
    public const int HalfWidth = 440;

    /// <summary>For a plot that has a row to itself.</summary>
    public const int FullWidth = 920;

    const int LegendLine = 18;
    const int CriterionLine = 14;

    static readonly OxyColor StampColour = OxyColor.FromUInt32(0xFF7A3E8F);

    public static Html Of(Chart chart, string title, int width)
    {
        var height = chart.Height + (LegendLine * LegendLines(chart.Legends, width)) + FootOf(chart);
        var drawing = Draw(chart, width, height);

        // OxyPlot's own root has no viewBox, so it cannot be scaled.
        var inside = drawing[(drawing.IndexOf('>', drawing.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        return Html.Of($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img"
            aria-label="{title:plain}" font-family="Arial, Helvetica, sans-serif">
            <rect width="100%" height="100%" fill="#fff"/>{Html.Trusted(Subscript(inside))}
            """);
    }

    static string Draw(Chart chart, int width, int height)
    {
        IPlotModel plot = chart.ToPlot(width);
        using var stream = new MemoryStream();
        using var canvas = new Canvas(stream, width, height);
        plot.Update(true);
        plot.Render(canvas, new(0, 0, width, height - FootOf(chart)));
        canvas.DrawText(new(2, height - 2), chart.Stamp ?? "", StampColour, "", 9.5, FontWeights.Bold, 0,
            HorizontalAlignment.Left, VerticalAlignment.Bottom, null);
        if (chart.Criterion is { } criterion)
        {
            canvas.DrawText(new(width - 12, height - 2), $"Criterion: {criterion.Description}", Pen.Soft, "", 10.5, FontWeights.Normal, 0,
                HorizontalAlignment.Right, VerticalAlignment.Bottom, null);
        }

        canvas.Complete();
        canvas.Flush();
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    static int FootOf(Chart chart) => chart.Criterion is null ? 0 : CriterionLine;

    // Firefox has no baseline-shift, so the text steps down, and a space of no width steps it back up.
    static string Subscript(string svg) =>
        Terms.Subscript(svg, "<tspan dy=\"3\" font-size=\"75%\">", "</tspan><tspan dy=\"-3\">\u200B</tspan>");

    // An estimate is enough: if it is wrong, the plot gives up the room or takes it.
    static int LegendLines(IEnumerable<string> legends, int width) =>
        (int)Math.Ceiling(legends.Sum(legend => 32 + Canvas.WidthOf(legend, Chart.LegendFontSize)) / (width - 70));
}
