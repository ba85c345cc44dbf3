using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>The text of a table.</summary>
/// <param name="Text">Its lines. A sheet has one for each row, with tabs between the cells.</param>
/// <param name="Source">What messages call it.</param>
/// <param name="IsSheet">Whether it comes from a workbook.</param>
internal sealed record TableText(string Text, string Source, bool IsSheet = false);

/// <summary>The kind of table that a file should contain.</summary>
/// <param name="IsIn">Whether the first lines of a sheet have its headings.</param>
/// <param name="MostMegabytes">The limit on the file, and on the text of a sheet.</param>
/// <param name="FillsMergedCells">Whether a merged cell counts in each of its rows.</param>
internal sealed record TableKind(Func<string, bool> IsIn, int MostMegabytes, bool FillsMergedCells);

/// <summary>Reads a file that contains a table: text, a workbook, or one sheet of a workbook, named as <c>file.xlsx#sheet</c>.</summary>
internal static partial class TableFile
{
    const int LongestLine = 1_000_000;

    public static bool Exists(string path) => Path.Exists(Split(path).File);

    /// <param name="path">The file.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="kind">What it should contain.</param>
    /// <param name="note">Is told if the encoding had to be guessed.</param>
    public static TableText Read(string path, string source, TableKind kind, Action<string>? note)
    {
        var (file, sheet) = Split(path);
        var bytes = TextFile.ReadBytes(file, kind.MostMegabytes);
        var name = sheet is null ? source : source[..^(sheet.Length + 1)];
        var table = WorkbookInput.IsZip(bytes)
            ? new WorkbookInput(bytes, name, kind).Read(sheet)
            : new TableText(TextFile.Decode(bytes, file, note), source);
        RefuseLongLines(table);
        return table;
    }

    // A row is parsed whole, and each of its cells takes many times the memory of its text.
    static void RefuseLongLines(TableText table)
    {
        var number = 0;
        foreach (var line in table.Text.AsSpan().EnumerateLines())
        {
            number++;
            if (line.Length > LongestLine)
            {
                throw new InputException(
                    Invariant($"{table.Source}, line {number}: The line is longer than the limit of {LongestLine:N0} characters."),
                    "Check that it is the right file, and that each row has a line of its own.");
            }
        }
    }

    static (string File, string? Sheet) Split(string path) => !Path.Exists(path) && WithSheet().Match(path) is { Success: true } match
        ? (match.Groups["file"].Value, match.Groups["sheet"].Value)
        : (path, null);

    [GeneratedRegex(@"^(?<file>.+\.xls[xm])#(?<sheet>[^/\\]+)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WithSheet();
}
