using System.Text;
using OxyPlot;

namespace Bench.Reports;

/// <summary>Turns a chart into SVG that can stand inside a page, or be cut out of it as a file.</summary>
internal static class Svg
{
    // Near a phone's width, so that one drawing is legible there, two abreast on a desk, and on paper.
    const double Width = 440;
    const double LegendLine = 17;

    /// <param name="chart">What to draw.</param>
    /// <param name="title">Its name, for a screen reader.</param>
    /// <param name="number">Its place in the page, which keeps its ids apart from the other plots'.</param>
    public static Html Of(Chart chart, string title, int number)
    {
        var height = chart.Height + (LegendLine * LegendLines(chart.Legends));
        var drawing = Draw(chart, height);
        var inside = drawing[(drawing.IndexOf('>', drawing.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
            .Replace("id=\"clipPath", $"id=\"plot{Numbers.Format(number)}-", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#plot{Numbers.Format(number)}-", StringComparison.Ordinal);
        return Html.Of($"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {(int)Width} {(int)height}" role="img" aria-label="{title:plain}">
            <rect width="100%" height="100%" fill="#fff"/>{Html.Trusted(inside)}
            """);
    }

    static string Draw(Chart chart, double height)
    {
        IPlotModel plot = chart.ToPlot();
        using var stream = new MemoryStream();
        using var canvas = new SvgRenderContext(stream, Width, height, false, new PdfRenderContext(Width, height, OxyColors.White), OxyColors.Undefined);
        plot.Update(true);
        plot.Render(canvas, new(0, 0, Width, height));
        canvas.DrawText(
            new(2, height - 5), chart.Stamp, OxyColor.FromUInt32(0xFF7A3E8F), "Helvetica, Arial, sans-serif", 9.5, FontWeights.Bold, 0,
            HorizontalAlignment.Left, VerticalAlignment.Bottom, null);
        canvas.Complete();
        canvas.Flush();
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    // An estimate is enough: if it is wrong, the plot gives up the room or takes it.
    static int LegendLines(IReadOnlyCollection<string> legends) => (int)Math.Ceiling(legends.Sum(legend => 36 + (6.0 * legend.Length)) / (Width - 70));
}
