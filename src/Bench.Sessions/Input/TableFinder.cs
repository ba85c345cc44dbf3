using CsvHelper;
using static Bench.Sessions.TableSyntax;

namespace Bench.Sessions;

/// <summary>Finds the headings and the separator of a table that a user saved or pasted. Titles above it are skipped.</summary>
internal static class TableFinder
{
    public const int MostTitleLines = 100;

    const int LongestHeadingLine = 10_000;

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
                var below = HeadingsOf(line, table.Separator);
                if (below.Any(cell => TypedNumber.Split(cell.Text) is not null))
                {
                    break;
                }

                if (AreUnits(below, table.Headings.Count))
                {
                    var joined = table.Headings.Select(above => $"{above.Text} {below.ElementAtOrDefault(above.Index)?.Text}".Trim());
                    table = new(text, source, table.Separator, index + 1, [.. joined.Select((heading, i) => new Heading(i, heading))]);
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
        var first = Lines(text).FirstOrDefault(line => line.Trim() != "" && !Comment().IsMatch(line)) ?? "";
        var separator = Separators.FirstOrDefault(separator => first.Length <= LongestHeadingLine
            && HeadingsOf(first, separator).Where(cell => cell.Text != "").ToList() is var cells
            && cells.Count == headings.Length && cells.All(cell => TypedNumber.Split(cell.Text)?.Suffix.Any(char.IsDigit) == false));
        return separator is null ? null : new(text, source, separator, 0, [.. headings.Select((heading, i) => new Heading(i, heading))]);
    }

    // A cell in brackets counts even if its unit is unknown, so that the unit is refused by name and not overlooked.
    static bool AreUnits(IReadOnlyList<Heading> cells, int columns) =>
        cells.Any(cell => cell.Words.Count > 0 && cell.Index < columns && (cell.IsOnlyUnit || cell.Text[0] is '(' or '['))
        && cells.All(cell => cell.IsOnlyUnit || cell.Text[0] is '(' or '[' || cell.Text.Length <= 5);

    static List<Heading> JoinWords(IReadOnlyList<Heading> words, IEnumerable<string> below)
    {
        var cells = below.Take(MostTitleLines).Where(line => line.Length <= LongestHeadingLine && !Comment().IsMatch(line))
            .Select(line => CellSpace().Split(line.Trim())).Where(row => row.Count(cell => TypedNumber.Split(cell) is not null) > 1)
            .Select(row => row.Length).DefaultIfEmpty(words.Count).Max();
        return [.. SpacedHeadings.Join([.. words.Select(word => word.Text)], cells).Select((heading, i) => new Heading(i, heading))];
    }

    static IReadOnlyList<Heading> HeadingsOf(string line, string separator)
    {
        var cells = separator switch
        {
            " " => CellSpace().Replace(line.Trim().TrimStart('#', ' '), "\t"),
            "  " => WideSpace().Replace(line.Trim().TrimStart('#', ' '), "\t"),
            _ => line,
        };
        using var parser = new CsvParser(new StringReader(cells), Configuration(separator, null));
        return parser.Read() ? [.. parser.Record!.Select((cell, i) => new Heading(i, cell.Trim()))] : [];
    }
}
