using System.Text.Json.Nodes;

namespace Bench.Sessions;

/// <summary>A table's rows as JSON objects with the same names and figures as its CSV.</summary>
internal static class JsonOutput
{
    public static IEnumerable<JsonObject> Rows(OutputTable table) =>
        table.Rows.Select(cells => new JsonObject(table.Columns.Zip(cells, (column, cell) => KeyValuePair.Create(column, Node(cell)))));

    static JsonNode? Node(object? cell) => cell switch
    {
        bool flag => flag,
        long whole => whole,
        double number => number,
        _ => (string?)cell,
    };
}
