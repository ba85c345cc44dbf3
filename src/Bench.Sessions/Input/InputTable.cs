using System.Text.RegularExpressions;
using CsvHelper;
using static System.FormattableString;
using static Bench.Sessions.TableSyntax;

namespace Bench.Sessions;

/// <summary>A row of a table, with trimmed cells. A cell past its end is empty.</summary>
internal readonly record struct TableRow(int Line, string[] Cells)
{
    public string this[Heading? column] => column is not null && column.Index < Cells.Length ? Cells[column.Index] : "";
}

/// <summary>
/// The rows of a table that a user saved or pasted. It skips empty rows, comments and totals, but never a row that could be data.
/// </summary>
internal sealed partial class InputTable
{
    readonly string text;
    readonly int headingLine;

    public InputTable(string text, string source, string separator, int headingLine, IReadOnlyList<Heading> headings)
    {
        this.text = text;
        this.headingLine = headingLine;
        Source = source;
        Separator = separator;
        Headings = headings;
    }

    enum RowKind
    {
        Nothing,
        Words,
        Data,
    }

    public string Source { get; }

    public IReadOnlyList<Heading> Headings { get; }

    public string Separator { get; }

    public bool IsCommaSeparated => Separator == ",";

    /// <summary>The lines above the data.</summary>
    public IEnumerable<string> Titles => Lines(text).Take(headingLine);

    bool IsSpaceSeparated => Separator[0] == ' ';

    public string PlaceOf(int line) => Invariant($"{Source}, line {line}");

    public InputException HeadingError(string cause, string remedy) =>
        new InputException(cause, remedy).At(PlaceOf(Math.Max(1, headingLine)));

    /// <summary>The rows of data, read as they are asked for.</summary>
    /// <param name="wordColumn">A column in which "total" is a value, and does not mark a row of totals.</param>
    public IEnumerable<TableRow> Rows(Heading? wordColumn = null)
    {
        var width = Headings.Last(heading => heading.Text != "").Index + 1;
        using var reader = IsSpaceSeparated ? new SpacedLines(text) : (TextReader)new StringReader(text);
        for (var i = 0; i < headingLine; i++)
        {
            reader.ReadLine();
        }

        var line = headingLine + 1;
        string[]? firstData = null;
        TableRow? subtitle = null;
        using var parser = new CsvParser(reader, Configuration(Separator, bad => RefuseIfSeveralLines(bad.Field, line)));
        for (; parser.Read(); line = headingLine + parser.RawRow + 1)
        {
            var cells = parser.Record!;

            // Two stray quotes make one well-formed cell of the rows between them.
            foreach (var cell in cells.Where(cell => cell.AsSpan().Count(Separator) >= width - 1))
            {
                RefuseIfSeveralLines(cell, line);
            }

            var row = new TableRow(line, Array.ConvertAll(cells, cell => cell.Trim()));
            var kind = IsTotals(row.Cells, firstData, wordColumn) ? RowKind.Nothing : KindOf(row.Cells);
            if (kind == RowKind.Words && firstData is not null)
            {
                subtitle ??= row;
            }

            if (kind == RowKind.Data)
            {
                RefuseSecondTable(subtitle);
                CheckShape(row, width);
                firstData ??= row.Cells;
                yield return row;
            }
        }
    }

    /// <summary>Refuses a table in which a column that names what was measured, such as the receiver, changes its value.</summary>
    public void RefuseMixedTables(Func<Heading, bool> namesSubject)
    {
        foreach (var column in Headings.Where(namesSubject))
        {
            var firsts = Rows().Where(row => row[column] != "").DistinctBy(row => row[column], StringComparer.OrdinalIgnoreCase).Take(2);
            if (firsts.ToList() is [var first, var second])
            {
                throw new InputException(
                    $"{PlaceOf(second.Line)}: Under {column}, {PlainText.Quote(second[column])} follows {PlainText.Quote(first[column])}, "
                    + "so this could be several tables.",
                    "Put each in a file of its own. If it is one, remove that column.");
            }
        }
    }

    /// <summary>A sentence that names the columns beside those that are used, or null if there are none.</summary>
    public string? Unused(IEnumerable<Heading?> used) =>
        Headings.Except(used).Where(heading => heading!.Text != "").ToList() is [_, ..] unused
            ? $"Not used: the column{(unused.Count > 1 ? "s" : "")} {string.Join(", ", unused.Take(10))}."
            : null;

    // The word opens the row, or stands where the data has a number. Anywhere else it is a remark on a row of data.
    static bool IsTotals(string[] cells, string[]? firstData, Heading? wordColumn) =>
        Array.FindIndex(cells, Totals().IsMatch) is >= 0 and var at && at != wordColumn?.Index
        && (cells.Take(at).All(cell => cell == "") || TypedNumber.Split(firstData?.ElementAtOrDefault(at) ?? "") is not null);

    static RowKind KindOf(string[] cells)
    {
        var first = Array.FindIndex(cells, cell => cell.AsSpan().ContainsAnyExcept("-=:_"));
        if (first < 0 || Comment().IsMatch(cells[first]))
        {
            return RowKind.Nothing;
        }

        if (Array.FindLastIndex(cells, cell => cell != "") != first)
        {
            return RowKind.Data;
        }

        // A row whose cells have another separator than the rest is all in one cell too.
        var cell = cells[first];
        if (cell[0] == '#')
        {
            return RowKind.Nothing;
        }

        var couldBeData = TypedNumber.Split(cell) is not null
            || cell.Split([.. Separators], StringSplitOptions.RemoveEmptyEntries).Count(part => TypedNumber.Split(part) is not null) > 1;
        return couldBeData ? RowKind.Data : RowKind.Words;
    }

    // The rows of a second profile or a second receiver must not run on from the first's.
    void RefuseSecondTable(TableRow? subtitle)
    {
        if (subtitle is { } row)
        {
            throw new InputException(
                $"{PlaceOf(row.Line)}: {PlainText.Quote(row.Cells.First(cell => cell != ""))} could begin a second table.",
                "Put each table in a file of its own. If the line is only a comment, begin it with '# '.");
        }
    }

    void CheckShape(TableRow row, int width)
    {
        if (row.Cells.Skip(width).Any(cell => TypedNumber.Split(cell) is not null) || (IsSpaceSeparated && row.Cells.Length < width))
        {
            throw new InputException(
                Invariant($"{PlaceOf(row.Line)}: The row has {row.Cells.Length} cells, but the table has {width} columns."),
                IsCommaSeparated
                    ? "If its numbers have decimal commas, use decimal points, or separate the cells with semicolons."
                    : "Give every column a heading, and every row one cell for each.");
        }
    }

    void RefuseIfSeveralLines(string cell, int line)
    {
        if (cell.AsSpan().ContainsAny('\n', '\r'))
        {
            throw new InputException(
                $"{PlaceOf(line)}: A quote (\") is not closed, so the rows below it become one cell.", "Close it, or remove it.");
        }
    }

    [GeneratedRegex(@"^((grand )?totals?|sum|summe|gesamt|average|mean) ?:?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Totals();
}
