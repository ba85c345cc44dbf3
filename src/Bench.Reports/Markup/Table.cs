namespace Bench.Reports;

/// <summary>How a column is set.</summary>
[Flags]
internal enum Layout
{
    Number = 0,
    Words = 1,

    /// <summary>Left out on a narrow screen, so that the rest need not scroll.</summary>
    Extra = 2,

    /// <summary>Left out in print: a working figure, and not a result.</summary>
    ScreenOnly = 4,
}

/// <summary>A table that leaves out the columns in which no row has a value.</summary>
internal sealed class Table<T>(IReadOnlyList<T> rows)
{
    readonly List<(Html Heading, string Style, Html[] Cells)> columns = [];

    /// <summary>A line of text under a row.</summary>
    public Func<T, string?> Note { get; init; } = _ => null;

    public Table<T> Column(Html heading, string? unit, Func<T, Html?> cell, Layout layout = Layout.Number)
    {
        Html[] cells = [.. rows.Select(row => cell(row) ?? Html.Empty)];
        if (!Array.TrueForAll(cells, html => html.IsEmpty))
        {
            var style = (layout.HasFlag(Layout.Words) ? "w" : "n") + (layout.HasFlag(Layout.Extra) ? " x" : "")
                + (layout.HasFlag(Layout.ScreenOnly) ? " screen" : "");
            columns.Add((unit is null ? heading : Html.Of($"{heading}<small>{unit}</small>"), style, cells));
        }

        return this;
    }

    /// <summary>Adds a column only if the rows differ in it.</summary>
    public Table<T> Varying(string heading, string? unit, Func<T, string?> cell, Layout layout = Layout.Number) =>
        rows.Select(cell).Distinct().Skip(1).Any() ? Column(heading, unit, row => cell(row), layout) : this;

    public Html ToHtml() => rows.Count == 0 ? Html.Empty : Html.Of($"""
        <div class="table"><table>
        <thead><tr>{Html.Join(columns.Select(column => Html.Of($"<th class=\"{column.Style:plain}\">{column.Heading}</th>")))}</tr></thead>
        <tbody>{Html.Join(rows.Select(Row))}</tbody>
        </table></div>
        """);

    Html Row(T row, int index)
    {
        var cells = Html.Join(columns.Select(column => Html.Of($"<td class=\"{column.Style:plain}\">{column.Cells[index]}</td>")));
        return Note(row) is { Length: > 0 } note
            ? Html.Of($"<tr class=\"noted\">{cells}</tr><tr><td class=\"note\" colspan=\"{columns.Count}\">{note}</td></tr>")
            : Html.Of($"<tr>{cells}</tr>");
    }
}
