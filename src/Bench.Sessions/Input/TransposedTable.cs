using System.Text.RegularExpressions;

namespace Bench.Sessions;

/// <summary>A table with its headings down the left and a column for each path, as a fader's screen shows it.</summary>
internal static partial class TransposedTable
{
    const int MostLines = 100;

    /// <summary>The text with rows and columns exchanged, and tabs between its cells. Null if its rows are not all equally long.</summary>
    public static string? Transpose(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n', MostLines + 1);
        var separator = "\t;|,".FirstOrDefault(mark => lines.Count(line => EndsHeading(line, mark)) >= 2);
        var rows = lines.Select(line => CellsOf(line, separator)).Where(cells => cells.Skip(1).Any(IsValue)).ToList();
        if (lines.Length > MostLines || rows.Count < 2 || rows.Any(cells => cells.Length != rows[0].Length))
        {
            return null;
        }

        return string.Join('\n', rows[0].Select((_, column) => string.Join('\t', rows.Select(cells => cells[column]))));
    }

    // After a digit, a comma is a decimal mark.
    static bool EndsHeading(string line, char mark) =>
        line.IndexOf(mark) is >= 0 and var at && !(mark == ',' && at > 0 && char.IsAsciiDigit(line[at - 1]));

    static bool IsValue(string cell) => cell.AsSpan().ContainsAnyExcept("-=:");

    static string[] CellsOf(string line, char separator) => separator == default
        ? BeforeNumber().Split(TypedNumber.Tidy(line))
        : line.Trim(' ', '|').Split(separator, StringSplitOptions.TrimEntries);

    [GeneratedRegex(@" +(?=[+-]?[0-9.])")]
    private static partial Regex BeforeNumber();
}
