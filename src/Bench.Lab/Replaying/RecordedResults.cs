using System.Text.Json;
using Bench.Sessions;
using static System.FormattableString;

namespace Bench.Lab;

/// <summary>Compares recalculated results with those in the journal.</summary>
internal static class RecordedResults
{
    // Another machine's mathematics can move the last recorded digit.
    const double Tolerance = 1e-5;

    // These do not come from the readings: a folder can be renamed, and a session annotated.
    static readonly string[] Labels = ["note", "device", "session", "started", "notes"];

    /// <summary>The first difference, in the columns that were recorded. A later version may have more.</summary>
    public static string? Difference(IReadOnlyList<RecordedResult> recorded, IReadOnlyList<ResultRow> rows)
    {
        if (DifferenceInCount(recorded, rows) is { } count)
        {
            return count;
        }

        var table = OutputTable.Of(rows);
        var places = table.Columns.Index().ToDictionary(column => column.Item, column => column.Index);
        foreach (var (index, (was, cells)) in recorded.Zip(table.Rows).Index())
        {
            foreach (var cell in was.Row.EnumerateObject())
            {
                if (places.TryGetValue(cell.Name, out var place) && !IsSame(cell.Value, cells[place]) && !Labels.Contains(cell.Name))
                {
                    var (then, now) = (cell.Value.GetRawText(), cells[place] ?? "null");
                    return Invariant($"Point {index + 1}, {cell.Name}: {then} was recorded, and the readings give {now}.");
                }
            }
        }

        return null;
    }

    public static string? DifferenceInCount(IReadOnlyList<RecordedResult> recorded, IReadOnlyList<ResultRow> rows) =>
        recorded.Count == rows.Count
            ? null
            : $"{Numbers.Format(recorded.Count)} rows were recorded, and the readings give {Numbers.Format(rows.Count)}.";

    static bool IsSame(JsonElement was, object? now) => (was.ValueKind, now) switch
    {
        (JsonValueKind.Number, double number) => Math.Abs(was.GetDouble() - number) <= Tolerance * Math.Max(Math.Abs(number), 1e-6),
        (JsonValueKind.Number, long whole) => was.GetDouble() == whole,
        (JsonValueKind.String, string text) => was.ValueEquals(text),
        (JsonValueKind.True, true) or (JsonValueKind.False, false) or (JsonValueKind.Null, null) => true,
        _ => false,
    };
}
