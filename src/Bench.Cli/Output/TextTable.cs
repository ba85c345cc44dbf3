namespace Bench.Cli;

/// <summary>
/// Lays a table out for a window, and breaks no word. In a narrow window, the headings take two lines, a last column of text wraps,
/// and then the first columns move to a line of their own above each row.
/// </summary>
internal sealed class TextTable(IReadOnlyList<string> headings, IReadOnlyList<bool> isText, IReadOnlyList<string[]> rows)
{
    const string Gap = "  ";
    const int LeastWrappedWidth = 30;

    readonly int[] cellWidths = [.. headings.Select((_, column) => rows.Max(row => (int?)WordWrap.WidthOf(row[column])) ?? 0)];

    /// <summary>How many of the first columns must move to a line of their own.</summary>
    public int ColumnsToFold(int width) => Enumerable.Range(0, headings.Count)
        .FirstOrDefault(folded => WidthsFor(folded, width) is not null, defaultValue: headings.Count - 1);

    public (List<string> Heading, List<string> Body) LayOut(int width)
    {
        var folded = ColumnsToFold(width);
        var widths = WidthsFor(folded, width) ?? [Math.Max(1, width - Gap.Length)];
        var indent = folded > 0 ? Gap : "";
        List<string> heading = [.. Row([.. headings.Skip(folded)], widths, indent, alignsBottom: true)];
        List<string> body = [];
        string[]? title = null;
        foreach (var row in rows)
        {
            // Rows that follow each other share a title, as the points of one signal do.
            if (title is null || !title.SequenceEqual(row.AsSpan(0, folded)))
            {
                title = row[..folded];
                body.AddRange(Title(title, width));
            }

            body.AddRange(Row(row[folded..], widths, indent, alignsBottom: false));
        }

        return (heading, body);
    }

    static List<string> Title(string[] cells, int width) =>
        cells.Length == 0 ? [] : WordWrap.Lines(string.Join(Gap, cells.Where(cell => cell.Length > 0)), width);

    /// <returns>The widths of the columns that are not folded, or null if they do not fit.</returns>
    int[]? WidthsFor(int folded, int width)
    {
        var columns = Enumerable.Range(folded, headings.Count - folded).ToList();
        var room = width - (Gap.Length * (folded > 0 ? columns.Count : columns.Count - 1));
        int[] whole = [.. columns.Select(column => Math.Max(cellWidths[column], WordWrap.WidthOf(headings[column])))];
        if (whole.Sum() <= room)
        {
            return whole;
        }

        int[] narrow = [.. columns.Select(column => Math.Max(cellWidths[column], WordWrap.LongestWord(headings[column])))];
        var roomForLast = room - narrow[..^1].Sum();
        if (narrow[^1] > roomForLast && isText[^1] && roomForLast >= LeastWrappedWidth
            && rows.All(row => WordWrap.LongestWord(row[^1]) <= roomForLast))
        {
            narrow[^1] = roomForLast;
        }

        return narrow.Sum() <= room ? narrow : null;
    }

    IEnumerable<string> Row(string[] cells, int[] widths, string indent, bool alignsBottom)
    {
        var wrapped = cells.Zip(widths, (cell, width) => WordWrap.WidthOf(cell) <= width ? [cell] : WordWrap.Lines(cell, width)).ToList();
        var height = wrapped.Max(lines => lines.Count);
        var folded = headings.Count - cells.Length;
        for (var line = 0; line < height; line++)
        {
            var parts = wrapped.Select((lines, column) =>
            {
                var text = lines.ElementAtOrDefault(alignsBottom ? line - (height - lines.Count) : line) ?? "";
                var padding = new string(' ', Math.Max(0, widths[column] - WordWrap.WidthOf(text)));
                return isText[folded + column] ? text + padding : padding + text;
            });
            yield return (indent + string.Join(Gap, parts)).TrimEnd(' ');
        }
    }
}
