using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>A row of a table, with trimmed cells. A cell past its end is empty.</summary>
internal readonly record struct TableRow(int Line, string[] Cells)
{
    public string this[Heading? column] => column is not null && column.Index < Cells.Length ? Cells[column.Index] : "";
}

/// <summary>
/// A table as people save or paste it. It finds the separator and the headings, and passes over titles, empty rows, comments and totals.
/// It never passes over a row that could be data.
/// </summary>
internal sealed partial class InputTable
{
    const int MostTitleLines = 100;
    const int LongestHeadingLine = 10_000;

    // In order of trust. The last two stand for columns that are lined up with spaces.
    static readonly string[] Separators = ["\t", ";", ",", "|", "  ", " "];

    readonly string text;
    readonly string separator;
    readonly int headingLine;

    InputTable(string text, string source, string separator, int headingLine, IReadOnlyList<Heading> headings) =>
        (this.text, Source, this.separator, this.headingLine, Headings) = (text, source, separator, headingLine, headings);

    enum RowKind
    {
        Nothing,
        Words,
        Data,
    }

    public string Source { get; }

    public IReadOnlyList<Heading> Headings { get; }

    public bool IsCommaSeparated => separator == ",";

    /// <summary>The lines above the data.</summary>
    public IEnumerable<string> Titles => Lines(text).Take(headingLine);

    bool IsLinedUp => separator[0] == ' ';

    /// <summary>
    /// Finds the table whose headings pass a test, or null. Of several such lines, the one nearest the data is the headings.
    /// </summary>
    public static InputTable? Find(string text, string source, Func<IReadOnlyList<Heading>, bool> areHeadings)
    {
        InputTable? table = null;
        foreach (var (index, line) in Lines(text).Take(MostTitleLines).Index().Where(line => line.Item.Length <= LongestHeadingLine))
        {
            if (table is not null)
            {
                var below = HeadingsOf(line, table.separator);
                if (below.Any(cell => TypedNumber.Split(cell.Text) is not null))
                {
                    break;
                }

                if (table.AreUnits(below))
                {
                    var joined = table.Headings.Select(above => $"{above.Text} {below.ElementAtOrDefault(above.Index)?.Text}".Trim());
                    table = new(text, source, table.separator, index + 1, [.. joined.Select((heading, i) => new Heading(i, heading))]);
                    continue;
                }
            }

            if (Separators.FirstOrDefault(separator => areHeadings(HeadingsOf(line, separator))) is { } found)
            {
                var headings = HeadingsOf(line, found);
                table = new(text, source, found, index + 1, found == " " ? JoinWords(headings, Lines(text).Skip(index + 1)) : headings);
            }
        }

        return table;
    }

    /// <summary>Takes text whose first row is already numbers as a table with these headings, or null if it is not that.</summary>
    public static InputTable? WithoutHeadings(string text, string source, params string[] headings)
    {
        var first = Lines(text).FirstOrDefault(line => line.Trim() != "" && !Remark().IsMatch(line)) ?? "";
        var separator = Separators.FirstOrDefault(separator => first.Length <= LongestHeadingLine
            && HeadingsOf(first, separator).Where(cell => cell.Text != "").ToList() is var cells
            && cells.Count == headings.Length && cells.All(cell => TypedNumber.Split(cell.Text)?.Suffix.Any(char.IsDigit) == false));
        return separator is null ? null : new(text, source, separator, 0, [.. headings.Select((heading, i) => new Heading(i, heading))]);
    }

    public string PlaceOf(int line) => Invariant($"{Source}, line {line}");

    public InputException HeadingError(string cause, string remedy) =>
        new InputException(cause, remedy).At(PlaceOf(Math.Max(1, headingLine)));

    /// <summary>The rows of data, read as they are asked for.</summary>
    /// <param name="wordColumn">A column in which "total" is a value, and does not mark a row of totals.</param>
    public IEnumerable<TableRow> Rows(Heading? wordColumn = null)
    {
        var width = Headings.Last(heading => heading.Text != "").Index + 1;
        using var reader = new StringReader(IsLinedUp ? Gap().Replace(Margin().Replace(text, ""), "\t") : text);
        for (var i = 0; i < headingLine; i++)
        {
            reader.ReadLine();
        }

        var (line, firstData, subtitle) = (headingLine + 1, default(string[]), default(TableRow?));
        using var parser = new CsvParser(reader, Configuration(separator, bad => RefuseIfSeveralLines(bad.Field, line)));
        for (; parser.Read(); line = headingLine + parser.RawRow + 1)
        {
            var cells = parser.Record!;

            // Two stray quotes make one well-formed cell of the rows between them.
            foreach (var cell in cells.Where(cell => cell.AsSpan().Count(separator) >= width - 1))
            {
                RefuseIfSeveralLines(cell, line);
            }

            var row = new TableRow(line, Array.ConvertAll(cells, cell => cell.Trim()));
            var kind = IsTotals(row.Cells, firstData, wordColumn) ? RowKind.Nothing : KindOf(row.Cells);
            subtitle ??= kind == RowKind.Words && firstData is not null ? row : null;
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
    public void RefuseMixture(Func<Heading, bool> tellsApart)
    {
        foreach (var column in Headings.Where(tellsApart))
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
        if (first < 0 || Remark().IsMatch(cells[first]))
        {
            return RowKind.Nothing;
        }

        if (Array.FindLastIndex(cells, cell => cell != "") != first)
        {
            return RowKind.Data;
        }

        // A row whose cells are parted in another way than the rest is all in one cell too.
        var cell = cells[first];
        var couldBeData = TypedNumber.Split(cell) is not null
            || cell.Split([.. Separators], StringSplitOptions.RemoveEmptyEntries).Count(part => TypedNumber.Split(part) is not null) > 1;
        return cell[0] == '#' ? RowKind.Nothing : couldBeData ? RowKind.Data : RowKind.Words;
    }

    // The rows of a second profile or a second receiver must not run on from the first's.
    void RefuseSecondTable(TableRow? subtitle)
    {
        if (subtitle is { } row)
        {
            throw new InputException(
                $"{PlaceOf(row.Line)}: {PlainText.Quote(row.Cells.First(cell => cell != ""))} could begin a second table.",
                "Put each table in a file of its own. If the line is only a remark, begin it with '# '.");
        }
    }

    void CheckShape(TableRow row, int width)
    {
        if (row.Cells.Skip(width).Any(cell => TypedNumber.Split(cell) is not null) || (IsLinedUp && row.Cells.Length < width))
        {
            throw new InputException(
                Invariant($"{PlaceOf(row.Line)}: The row has {row.Cells.Length} cells, but the table has {width} columns."),
                IsCommaSeparated
                    ? "If its numbers have decimal commas, use decimal points, or part the cells with semicolons."
                    : "Give every column a heading, and every row one cell for each.");
        }
    }

    void RefuseIfSeveralLines(string cell, int line)
    {
        if (cell.AsSpan().ContainsAny('\n', '\r'))
        {
            throw new InputException(
                $"{PlaceOf(line)}: A quote (\") is not closed, and takes in the rows below it.", "Close it, or remove it.");
        }
    }

    // A cell in brackets counts even if its unit is unknown, so that the unit is refused by name and not overlooked.
    bool AreUnits(IReadOnlyList<Heading> cells) =>
        cells.Any(cell => cell.Words.Count > 0 && cell.Index < Headings.Count && (cell.IsOnlyUnit || cell.Text[0] is '(' or '['))
        && cells.All(cell => cell.IsOnlyUnit || cell.Text[0] is '(' or '[' || cell.Text.Length <= 5);

    static List<Heading> JoinWords(IReadOnlyList<Heading> words, IEnumerable<string> below)
    {
        var cells = below.Take(MostTitleLines).Where(line => line.Length <= LongestHeadingLine && !Remark().IsMatch(line))
            .Select(line => Gap().Split(line.Trim())).Where(row => row.Count(cell => TypedNumber.Split(cell) is not null) > 1)
            .Select(row => row.Length).DefaultIfEmpty(words.Count).Max();
        return [.. SpacedHeadings.Join([.. words.Select(word => word.Text)], cells).Select((heading, i) => new Heading(i, heading))];
    }

    static IReadOnlyList<Heading> HeadingsOf(string line, string separator)
    {
        var cells = separator switch
        {
            " " => Gap().Replace(line.Trim().TrimStart('#', ' '), "\t"),
            "  " => WideGap().Replace(line.Trim().TrimStart('#', ' '), "\t"),
            _ => line,
        };
        using var parser = new CsvParser(new StringReader(cells), Configuration(separator, null));
        return parser.Read() ? [.. parser.Record!.Select((cell, i) => new Heading(i, cell.Trim()))] : [];
    }

    static CsvConfiguration Configuration(string separator, BadDataFound? onBadData) => new(CultureInfo.InvariantCulture)
    {
        Delimiter = separator[0] == ' ' ? "\t" : separator,
        TrimOptions = TrimOptions.Trim,
        IgnoreBlankLines = false,
        BadDataFound = onBadData,
        ExceptionMessagesContainRawData = false,
    };

    static IEnumerable<string> Lines(string text)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    // "#N/A" and "#1" are cells, so a comment's # has a space after it.
    [GeneratedRegex(@"^(#\s|//|```)")]
    private static partial Regex Remark();

    [GeneratedRegex(@"^((grand )?totals?|sum|summe|gesamt|average|mean) ?:?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Totals();

    // Spaces part cells, except before a unit and after the # of a comment.
    [GeneratedRegex(@"(?<![ \t#])(?>[ \t]+)(?![(\[]|(?<=[0-9] )(?:[µμunm]?s|dB|deg|rad)\b)")]
    private static partial Regex Gap();

    [GeneratedRegex(" {2,}")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"(?<![^\r\n])[ \t]+|(?<![ \t])(?>[ \t]+)(?![^\r\n])")]
    private static partial Regex Margin();
}
