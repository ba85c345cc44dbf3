using System.Text.Json;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>Holds results that were worked out again against those in the journal.</summary>
internal static class RecordedResults
{
    // Another machine's mathematics can move the last recorded digit.
    const double Tolerance = 1e-5;

    /// <summary>The first difference, in the columns that were recorded. A later version may have more.</summary>
    public static string? Difference(IReadOnlyList<RecordedResult> recorded, IReadOnlyList<ResultRow> rows)
    {
        if (recorded.Count != rows.Count)
        {
            return $"{Numbers.Format(recorded.Count)} rows were recorded, and the readings give {Numbers.Format(rows.Count)}.";
        }

        var table = OutputTable.Of(rows);
        return (
            from pair in recorded.Zip(table.Rows).Index()
            from cell in table.Columns.Zip(pair.Item.Second)
            let was = pair.Item.First.Row.TryGetProperty(cell.First, out var value) ? value : default
            where was.ValueKind != JsonValueKind.Undefined && cell.First != "note" && !IsSame(was, cell.Second)
            select $"Point {Numbers.Format(pair.Index + 1)}, {cell.First}: {was.GetRawText()} was recorded, "
                + FormattableString.Invariant($"and the readings give {cell.Second ?? "null"}.")).FirstOrDefault();
    }

    static bool IsSame(JsonElement was, object? now) => (was.ValueKind, now) switch
    {
        (JsonValueKind.Number, double number) => Math.Abs(was.GetDouble() - number) <= Tolerance * Math.Max(Math.Abs(number), 1e-6),
        (JsonValueKind.Number, long whole) => was.GetDouble() == whole,
        (JsonValueKind.String, string text) => was.ValueEquals(text),
        (JsonValueKind.True, true) or (JsonValueKind.False, false) or (JsonValueKind.Null, null) => true,
        _ => false,
    };
}
