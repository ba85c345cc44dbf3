using System.Text.Json;

namespace Bench.Core;

/// <summary>The word for an enum's value in files, flags and tables.</summary>
public static class Keywords
{
    /// <summary>Lower case with hyphens, such as <c>no-reception</c>.</summary>
    public static string Keyword(this Enum value) =>
        value is PointStatus.Tolerates0Db ? "tolerates-0db" : JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
