using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Bench.Sessions;

/// <summary>How the text of a table is divided into lines, cells and comments.</summary>
internal static partial class TableSyntax
{
    /// <summary>The most reliable comes first. The last two are for columns that are aligned with spaces.</summary>
    public static readonly string[] Separators = ["\t", ";", ",", "|", "  ", " "];

    public static CsvConfiguration Configuration(string separator, BadDataFound? onBadData) => new(CultureInfo.InvariantCulture)
    {
        Delimiter = separator[0] == ' ' ? "\t" : separator,
        TrimOptions = TrimOptions.Trim,
        IgnoreBlankLines = false,
        BadDataFound = onBadData,
        ExceptionMessagesContainRawData = false,
    };

    public static IEnumerable<string> Lines(string text)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    // "#N/A" and "#1" are cells, so a comment's # has a space after it.
    [GeneratedRegex(@"^(#\s|//|```)")]
    public static partial Regex Comment();

    // Spaces separate cells, except before a unit and after the # of a comment.
    [GeneratedRegex(@"(?<![ \t#])(?>[ \t]+)(?![(\[]|(?<=[0-9] )(?:[µμunm]?s|dB|deg|rad)\b)")]
    public static partial Regex CellSpace();

    [GeneratedRegex(" {2,}")]
    public static partial Regex WideSpace();
}
