using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;

namespace Bench.Sessions;

/// <summary>What must be known of a sheet before the library reads it, and the library does not tell.</summary>
/// <param name="IsWide">Whether it says that it reaches beyond column ZZ.</param>
/// <param name="Uncalculated">The first cell with a formula but no value, as a script leaves it. It would be read as empty.</param>
internal sealed partial record SheetSurvey(bool IsWide, string? Uncalculated)
{
    public static IEnumerable<SheetSurvey> AllIn(ZipArchive workbook) =>
        workbook.Entries.Where(part => SheetPart().IsMatch(part.FullName)).Select(Of);

    static SheetSurvey Of(ZipArchiveEntry part)
    {
        using var xml = XmlReader.Create(part.Open(), new() { CloseInput = true, IgnoreWhitespace = true });
        var isWide = false;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "dimension" })
            {
                isWide = BeyondTwoLetters().IsMatch(xml.GetAttribute("ref") ?? "");
            }

            // A formula that gives text may well give none.
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "c", IsEmptyElement: false } && xml.GetAttribute("t") != "str")
            {
                var cell = xml.GetAttribute("r") ?? "";
                if (IsUncalculated(xml))
                {
                    return new(isWide, cell);
                }
            }
        }

        return new(isWide, null);
    }

    static bool IsUncalculated(XmlReader xml)
    {
        var cellDepth = xml.Depth;
        var child = "";
        var hasFormula = false;
        var hasValue = false;
        while (xml.Read() && xml.Depth > cellDepth)
        {
            child = xml.NodeType == XmlNodeType.Element ? xml.LocalName : child;
            hasFormula |= child == "f";
            hasValue |= xml.NodeType == XmlNodeType.Text && child != "f";
        }

        return hasFormula && !hasValue;
    }

    [GeneratedRegex(@"^xl/worksheets/[^/]+\.xml$")]
    private static partial Regex SheetPart();

    [GeneratedRegex(":[A-Z]{3}")]
    private static partial Regex BeyondTwoLetters();
}
