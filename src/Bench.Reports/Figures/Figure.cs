namespace Bench.Reports;

/// <summary>A plot, with the words that say how to read it.</summary>
internal sealed record Figure(string Title, Chart Chart, string Caption)
{
    /// <summary>The figure, or null if there is nothing in it.</summary>
    public static Figure? Of(string title, Chart chart, params IEnumerable<string?> sentences) =>
        chart.IsEmpty ? null : new(title, chart, string.Join(' ', sentences.OfType<string>()));
}
