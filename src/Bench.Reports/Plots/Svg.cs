using System.Text;
using OxyPlot;

namespace Bench.Reports;

/// <summary>Turns a chart into SVG that can stand inside a page, or be cut out of it as a file.</summary>
internal static class Svg
{
    // Near a phone's width, so that one drawing is legible there, two abreast on a desk, and on paper.
    const int Width = 440;
    const int LegendLine = 18;

    static readonly OxyColor StampColour = OxyColor.FromUInt32(0xFF7A3E8F);

    public static Html Of(Chart chart, string title)
    {
        var height = chart.Height + (LegendLine * LegendLines(chart.Legends));
        var drawing = Draw(chart, height);

        // OxyPlot's own root has a fixed size and no viewBox.
        var inside = drawing[(drawing.IndexOf('>', drawing.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        return Html.Of($"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Width} {height}" role="img" aria-label="{title:plain}"
            font-family="Arial, Helvetica, sans-serif"><rect width="100%" height="100%" fill="#fff"/>{Html.Trusted(Subscript(inside))}
            """);
    }

    static string Draw(Chart chart, int height)
    {
        IPlotModel plot = chart.ToPlot();
        using var stream = new MemoryStream();
        using var canvas = new Canvas(stream, Width, height);
        plot.Update(true);
        plot.Render(canvas, new(0, 0, Width, height));
        canvas.DrawText(new(2, height - 2), chart.Stamp ?? "", StampColour, "", 9.5, FontWeights.Bold, 0,
            HorizontalAlignment.Left, VerticalAlignment.Bottom, null);
        canvas.Complete();
        canvas.Flush();
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    // Firefox has no baseline-shift, so the text steps down, and a space of no width steps it back up.
    static string Subscript(string svg) =>
        Terms.Subscript(svg, "<tspan dy=\"3\" font-size=\"75%\">", "</tspan><tspan dy=\"-3\">\u200B</tspan>");

    // An estimate is enough: if it is wrong, the plot gives up the room or takes it.
    static int LegendLines(IEnumerable<string> legends) =>
        (int)Math.Ceiling(legends.Sum(legend => 32 + Canvas.WidthOf(legend, Chart.LegendFontSize)) / (Width - 70));
}
