using System.Buffers;
using System.Text.Json;

namespace Bench.Sessions;

/// <summary>A table's rows as JSON objects with the same names and figures as its CSV.</summary>
public static class JsonOutput
{
    /// <summary>The rows as an array.</summary>
    internal static JsonElement Rows(OutputTable table)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            Write(writer, table);
        }

        return JsonElement.Parse(buffer.WrittenSpan);
    }

    /// <summary>Writes the rows as an array.</summary>
    public static void Write(Utf8JsonWriter writer, OutputTable table)
    {
        writer.WriteStartArray();
        foreach (var cells in table.Rows)
        {
            writer.WriteStartObject();
            foreach (var (column, cell) in table.Columns.Zip(cells))
            {
                Write(writer, column, cell);
            }

            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    static void Write(Utf8JsonWriter writer, string column, object? cell)
    {
        switch (cell)
        {
            case bool flag:
                writer.WriteBoolean(column, flag);
                break;
            case long or double:
                writer.WriteNumber(column, cell is long whole ? whole : (double)cell);
                break;
            default:
                writer.WriteString(column, (string?)cell);
                break;
        }
    }
}
