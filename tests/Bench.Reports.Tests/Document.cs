using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Bench.Reports.Tests;

/// <summary>A report, parsed. Its body must be well-formed XML, so any unescaped text or unclosed tag fails the test.</summary>
sealed partial class Document(string html)
{
    public string Html => html;

    public XElement Body { get; } = XElement.Parse(
        html[html.IndexOf("<body>", StringComparison.Ordinal)..html.LastIndexOf("</html>", StringComparison.Ordinal)],
        LoadOptions.PreserveWhitespace);

    /// <summary>The words on the page. A subscript runs on from its symbol, as in "ENDtotal".</summary>
    public string Text => TextOf(Body);

    public string Opening => TextOf(WithClass("answer").Concat(WithClass("comparison")).Single());

    /// <summary>The words that are printed.</summary>
    public string Printed
    {
        get
        {
            var body = new XElement(Body);
            body.Descendants().Where(element => ((string?)element.Attribute("class"))?.Split(' ').Contains("screen") == true).Remove();
            return TextOf(body);
        }
    }

    /// <summary>Each row of each table, with a bar between its cells.</summary>
    public IReadOnlyList<string> Rows => [.. Body.Descendants("tr").Select(row => string.Join('|', row.Elements().Select(TextOf)))];

    public IReadOnlyList<string> FigureTitles => [.. Body.Descendants("figure").Select(figure => TextOf(figure.Element("h4")!))];

    public IEnumerable<XElement> Plots => Body.Descendants(XName.Get("svg", "http://www.w3.org/2000/svg"));

    public static Document Of(params IReadOnlyList<SessionSummary> sessions) => new(HtmlReport.Render(sessions));

    public static string TextOf(XElement element) =>
        Spaces().Replace(element.Value.Replace("\u200B", "", StringComparison.Ordinal), " ").Trim();

    public IEnumerable<XElement> WithClass(string name) =>
        Body.Descendants().Where(element => (string?)element.Attribute("class") == name);

    public XElement Figure(string title) =>
        Body.Descendants("figure").First(figure => TextOf(figure.Element("h4")!).Contains(title, StringComparison.Ordinal));

    /// <summary>OxyPlot reports a failure by drawing it.</summary>
    public void AssertSound()
    {
        Assert.DoesNotMatch("NaN|Infinity|∞|[Ee]xception", Html);
        var ids = Body.Descendants().Attributes("id").Select(id => id.Value).ToList();
        Assert.Distinct(ids);
        Assert.All(References().Matches(Html), reference => Assert.Contains(reference.Groups[1].Value, ids));
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"(?:url\(|href="")#([^)""]+)")]
    private static partial Regex References();
}
