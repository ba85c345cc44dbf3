using System.Text.Json;

namespace Bench.Sessions;

/// <summary>A property's name as a column or a JSON key: snake case.</summary>
internal sealed class ColumnNames : JsonNamingPolicy
{
    public static ColumnNames Policy { get; } = new();

    public override string ConvertName(string name) => SnakeCaseLower.ConvertName(name switch
    {
        "MU95" or "RU95" => name.Insert(1, "_"),
        _ => name.Replace("MHz", "Mhz", StringComparison.Ordinal),
    });
}
