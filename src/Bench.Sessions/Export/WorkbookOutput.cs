using System.Globalization;
using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Bench.Sessions;

/// <summary>A table as a sheet of a workbook.</summary>
/// <param name="Name">The name on its tab.</param>
/// <param name="Table">Its rows, which are read twice: the first few give the columns their widths.</param>
/// <param name="DbFormat">How figures in dB are shown, such as <c>0.00</c>. The cells keep all their digits.</param>
internal sealed record Sheet(string Name, OutputTable Table, string? DbFormat = null);

/// <summary>Writes tables as an <c>.xlsx</c> workbook, row by row. Numbers are numbers, and no text ever becomes a formula.</summary>
internal sealed partial class WorkbookOutput
{
    // Both are limits of Excel.
    const int RowsInASheet = 1_048_576;
    const int LongestText = 32_767;

    const int RowsThatSetTheWidth = 500;
    const int NarrowestColumn = 12;
    const int WidestColumn = 48;

    // A workbook's dates have no time zone, so this column has the time that the lab's clock showed.
    const string DateColumn = "started";

    readonly Spreadsheet book;
    readonly int rowsInASheet;
    readonly StyleId headingStyle, textStyle, dateStyle;

    WorkbookOutput(Spreadsheet book, int rowsInASheet)
    {
        this.book = book;
        this.rowsInASheet = rowsInASheet;
        headingStyle = book.AddStyle(new() { Font = { Bold = true }, Alignment = { WrapText = true } });

        // With this format, text is still text after someone has edited the cell.
        textStyle = book.AddStyle(new() { Format = NumberFormat.Standard(StandardNumberFormat.Text) });
        dateStyle = book.AddStyle(new() { Format = NumberFormat.Custom(@"yyyy\-mm\-dd\ hh:mm:ss") });
    }

    public static bool IsNameOfOne(string file) => Path.GetExtension(file).Equals(".xlsx", StringComparison.OrdinalIgnoreCase);

    /// <summary>A table with more rows than a sheet can have continues on further sheets: "Readings 2", and so on.</summary>
    public static void Write(Stream stream, IEnumerable<Sheet> sheets, int rowsInASheet = RowsInASheet) =>
        Task.Run(() => WriteAsync(stream, sheets, rowsInASheet)).GetAwaiter().GetResult();

    static async Task WriteAsync(Stream stream, IEnumerable<Sheet> sheets, int rowsInASheet)
    {
        // Some readers cannot place a cell that does not name its own position.
        var options = new SpreadCheetahOptions { WriteCellReferenceAttributes = true, DocumentProperties = null };
        await using var book = await Spreadsheet.CreateNewAsync(stream, options);
        var output = new WorkbookOutput(book, rowsInASheet);
        foreach (var sheet in sheets)
        {
            await output.AddAsync(sheet);
        }

        await book.FinishAsync();
    }

    async Task AddAsync(Sheet sheet)
    {
        var columns = sheet.Table.Columns;
        var headings = columns.Select(ColumnHeadings.Of).ToArray();
        var layout = LayoutOf(sheet.Table, headings);
        var dbStyle = sheet.DbFormat is { } format ? book.AddStyle(new() { Format = NumberFormat.Custom(format) }) : null;
        var cells = new StyledCell[columns.Count];
        var part = 1;
        await StartAsync(sheet.Name, layout, headings);
        foreach (var row in sheet.Table.Rows)
        {
            if (book.NextRowNumber > rowsInASheet)
            {
                await StartAsync($"{sheet.Name} {Numbers.Format(++part)}", layout, headings);
            }

            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = CellOf(row[i], columns[i], dbStyle);
            }

            await book.AddRowAsync(cells);
        }
    }

    async Task StartAsync(string name, WorksheetOptions layout, string[] headings)
    {
        await book.StartWorksheetAsync(name, layout);
        await book.AddHeaderRowAsync(headings, headingStyle);
    }

    static WorksheetOptions LayoutOf(OutputTable table, string[] headings)
    {
        var lastColumn = SpreadsheetUtility.GetColumnName(headings.Length);
        var layout = new WorksheetOptions { FrozenRows = 1, FrozenColumns = 1, AutoFilter = new($"A1:{lastColumn}1") };
        var sample = table.Rows.Take(RowsThatSetTheWidth).ToList();
        foreach (var (i, heading) in headings.Index())
        {
            // A heading can take two lines, and its filter's button needs room.
            var longest = sample.Select(row => (row[i] as string)?.Length ?? 0).Append((heading.Length / 2) + 4).Max();
            layout.Column(i + 1).Width = Math.Clamp(longest + 2, NarrowestColumn, WidestColumn);
        }

        return layout;
    }

    StyledCell CellOf(object? value, string column, StyleId? dbStyle) => value switch
    {
        double number when double.IsFinite(number) => new(number, column.EndsWith("_db", StringComparison.Ordinal) ? dbStyle : null),
        long whole => new((double)whole, null),
        bool flag => new(flag, null),
        string time when column == DateColumn => new(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture).DateTime, dateStyle),
        string { Length: > 0 } text => new(AsText(text), textStyle),
        _ => default,
    };

    static string AsText(string text)
    {
        var line = PlainText.Clean(text.ReplaceLineEndings(" ")).Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD');
        var escaped = LooksLikeAnEscape().Replace(line, "_x005F_");
        return escaped.Length <= LongestText ? escaped : escaped[..(LongestText - 1)] + "…";
    }

    // In a workbook, _x0041_ stands for the letter A.
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex LooksLikeAnEscape();
}
