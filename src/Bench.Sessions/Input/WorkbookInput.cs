using System.Globalization;
using System.IO.Compression;
using System.Text;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;
using SpreadCheetah;
using static System.FormattableString;
using static Bench.Core.PlainText;

namespace Bench.Sessions;

/// <summary>Turns a sheet of an <c>.xlsx</c> workbook into the text of a table, so that it is read by the rules of any other.</summary>
/// <param name="bytes">The file.</param>
/// <param name="source">What messages call it.</param>
/// <param name="kind">What it should contain.</param>
internal sealed class WorkbookInput(ArraySegment<byte> bytes, string source, TableKind kind)
{
    public const int MostUnpackedMegabytes = 100;
    public const int MostSheets = 100;
    public const int MostColumns = 700;

    // The library makes every row as wide as the sheet says that it is, and a sheet that is formatted to its edge has 16,384 columns.
    bool isTooWide;

    public static bool IsZip(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>Reads the sheet of that name, or else the only visible one that has the table.</summary>
    public TableText Read(string? sheet)
    {
        try
        {
            var sheets = Sheets();
            var name = sheet is null ? Choose(sheets) : Find(sheets, sheet);
            return new(TextOf(name, int.MaxValue), sheets.Count == 1 ? source : $"{source}#{name}", IsSheet: true);
        }
        catch (Exception error) when (error is not (BenchException or OutOfMemoryException))
        {
            // The library throws many kinds of exception for a damaged file.
            throw new InputException(
                $"{source} is damaged, or is not a workbook: {Clean(error.Message)}", "Open it, and save it again as .xlsx or CSV.", error);
        }
    }

    List<SheetInfo> Sheets()
    {
        using var zip = new ZipArchive(Open());
        if (zip.GetEntry("xl/workbook.xml") is null)
        {
            throw new InputException($"{source} is neither text nor an .xlsx workbook.", "Save it as .xlsx, or as CSV.");
        }

        // An entry is never unpacked beyond the length that it declares.
        if (zip.Entries.Sum(entry => (double)entry.Length) > MostUnpackedMegabytes * TextFile.Megabyte)
        {
            throw new InputException(
                Invariant($"{source} unpacks to more than the limit of {MostUnpackedMegabytes} MB."), "Save the table's sheet as CSV.");
        }

        var surveys = SheetSurvey.AllIn(zip).ToList();
        if (surveys.Find(survey => survey.Uncalculated is not null)?.Uncalculated is { } cell)
        {
            throw new InputException(
                $"{source} has a formula that was never calculated, in cell {Clean(cell)}.", "Open it in a spreadsheet, and save it.");
        }

        isTooWide = surveys.Exists(survey => survey.IsWide);
        return MiniExcel.GetSheetInformations(Open());
    }

    string Find(List<SheetInfo> sheets, string wanted) =>
        sheets.Find(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))?.Name ?? throw new InputException(
            $"{source} has no sheet {Quote(wanted)}.", Names.Suggest(wanted, sheets.Select(sheet => Clean(sheet.Name))));

    string Choose(List<SheetInfo> sheets)
    {
        var visible = sheets.Where(sheet => sheet.State == SheetState.Visible).Select(sheet => sheet.Name).ToList();
        if (visible.Count > MostSheets)
        {
            throw new InputException(Invariant($"{source} has more than {MostSheets} sheets to search."), NameOne(visible[0]));
        }

        if (visible.Count == 1)
        {
            return visible[0];
        }

        var tops = visible.Select(name => (Name: name, Text: TextOf(name, TableFinder.MostTitleLines))).ToList();
        var found = tops.Where(top => kind.IsIn(top.Text)).Select(top => top.Name).ToList();
        if (found.Count > 1)
        {
            var names = string.Join(", ", found.Take(10).Select(Quote));
            throw new InputException($"{source} has such a table on several sheets: {names}.", NameOne(found[0]));
        }

        // With no headings anywhere, the first sheet that is not empty gives the best message.
        return found.FirstOrDefault() ?? tops.Find(top => !string.IsNullOrWhiteSpace(top.Text)).Name ?? sheets[0].Name;
    }

    string NameOne(string example) => $"Name the sheet, as in \"{source}#{Clean(example)}\".";

    string TextOf(string sheet, int mostRows)
    {
        try
        {
            return TextOf(RowsOf(sheet, skipsEmptyRows: false).Take(mostRows));
        }
        catch (InvalidDataException)
        {
            // The library refuses to fill a huge gap, as before a formatted last row. The lines then lose their rows' numbers.
            return TextOf(RowsOf(sheet, skipsEmptyRows: true).Take(mostRows));
        }
    }

    IEnumerable<IDictionary<string, object?>> RowsOf(string sheet, bool skipsEmptyRows)
    {
        // The cache would be a file on the user's disk.
        var configuration = new OpenXmlConfiguration
        {
            EnableSharedStringCache = false,
            FillMergedCells = kind.FillsMergedCells,
            IgnoreEmptyRows = skipsEmptyRows,
        };
        int? lastColumn = isTooWide ? MostColumns + 1 : null;
        return Open().QueryRange(false, sheet, ExcelType.XLSX, 1, 1, null, lastColumn, configuration).Cast<IDictionary<string, object?>>();
    }

    string TextOf(IEnumerable<IDictionary<string, object?>> rows)
    {
        var text = new StringBuilder();
        foreach (var row in rows)
        {
            CheckLength(text.Append(LineOf(row)).Append('\n').Length);
        }

        return text.ToString();
    }

    string LineOf(IDictionary<string, object?> row)
    {
        var line = new StringBuilder();
        var column = 1;
        var cells = row.Where(cell => cell.Value is not (null or "")).Select(cell => (Column: NumberOf(cell.Key), cell.Value))
            .OrderBy(cell => cell.Column).ToList();

        // A title or a note that is merged across the columns is in each of them.
        var isOneText = cells is [{ Value: string text }, ..] && cells.TrueForAll(cell => text.Equals(cell.Value))
            && TypedNumber.Split(text) is null;
        foreach (var cell in isOneText ? cells.Take(1) : cells)
        {
            if (cell.Column > MostColumns)
            {
                throw new InputException(
                    Invariant($"{source} has more than the limit of {MostColumns} columns."), "Save the sheet as CSV.");
            }

            line.Append('\t', cell.Column - column).Append(TextOf(cell.Value));
            column = cell.Column;
            CheckLength(line.Length);
        }

        return line.ToString();
    }

    // Many cells can share one long string, so the text can be far larger than the unpacked file.
    void CheckLength(int characters)
    {
        if (characters > kind.MostMegabytes * TextFile.Megabyte)
        {
            throw new InputException(
                Invariant($"{source} has more text than the limit of {kind.MostMegabytes} MB."), "Check that it is the right file.");
        }
    }

    static int NumberOf(string column) =>
        SpreadsheetUtility.TryParseColumnName(column, out var number) ? number : throw new FormatException($"There is no column {column}.");

    static string TextOf(object? cell) => cell switch
    {
        double number => Unambiguous(Numbers.Format(number, "G15")),
        bool flag => flag ? "true" : "false",

        // A spreadsheet may have made a date of a typed 1.12. It must not pass as a number.
        DateTime time => time.ToString("'date' yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        _ => Quoted((Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "").ReplaceLineEndings(" ").Replace('\t', ' ')),
    };

    // As text, 1.234 could be a thousand and more.
    static string Unambiguous(string number) => new TypedNumber(number, "").CouldBeGrouped ? number + "0" : number;

    static string Quoted(string text) => text.Contains('"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    MemoryStream Open() => new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
}
