using System.Globalization;

namespace Bench.Sessions;

/// <summary>Rows for a CSV file or for JSON. A cell is null, a string, a bool, a long or a double.</summary>
public sealed record OutputTable(IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>The results: each property of <see cref="ResultRow"/> is a column, in the order in which it is declared.</summary>
    public static OutputTable Of(IEnumerable<ResultRow> rows)
    {
        var properties = typeof(ResultRow).GetProperties().OrderBy(property => property.MetadataToken).ToList();
        return new(
            properties.ConvertAll(property => ColumnNames.Policy.ConvertName(property.Name)),
            rows.Select(row => properties.Select(property => Cell(property.GetValue(row))).ToArray()));
    }

    /// <summary>A result's figure to seven digits, which is far finer than any uncertainty and the same on every machine.</summary>
    public static double? Figure(double? value) =>
        value is { } number && Numbers.TryParse(Numbers.Format(number, "G7"), out var rounded) ? rounded : null;

    /// <summary>A time as in ISO 8601, to the second, with its offset from UTC.</summary>
    public static string Time(DateTimeOffset time) => time.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);

    static object? Cell(object? value) => value switch
    {
        double number => Figure(number),
        int whole => (long)whole,
        DateTimeOffset time => Time(time),
        Enum keyword => keyword.Keyword(),
        _ => value,
    };
}
