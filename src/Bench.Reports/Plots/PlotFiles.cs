using System.Net;
using System.Text.RegularExpressions;

namespace Bench.Reports;

/// <summary>A report's plots as files, for other documents. They are cut from the page, so they cannot differ from it.</summary>
internal static partial class PlotFiles
{
    public static IEnumerable<(string Name, string Svg)> Of(string report) => FirstPlotOfFigure().Matches(report).Select((plot, i) => (
        $"{Numbers.Format(i + 1, "00")}-{Page.Anchor(WebUtility.HtmlDecode(plot.Groups["title"].Value))}.svg",
        plot.Groups["svg"].Value + "\n"));

    [GeneratedRegex("</h4>(?<svg><svg [^>]*aria-label=\"(?<title>[^\"]*)\".*?</svg>)", RegexOptions.Singleline)]
    private static partial Regex FirstPlotOfFigure();
}
