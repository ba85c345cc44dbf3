namespace Bench.Sessions;

/// <summary>
/// A column's name as a heading for people: <c>end_total_db</c> is "END total (dB)".
/// The words stay the same, so that Bench reads an exported sheet as it reads the CSV.
/// </summary>
internal static class ColumnHeadings
{
    static readonly Dictionary<string, string> Units = new()
    {
        ["db"] = "dB",
        ["dbc"] = "dBc",
        ["dbm"] = "dBm",
        ["mhz"] = "MHz",
        ["us"] = "µs",
        ["s"] = "s",
    };

    static readonly Dictionary<string, string> Symbols = new()
    {
        ["end"] = "END",
        ["enf"] = "ENF",
        ["cn"] = "C/N",
        ["ber"] = "BER",
        ["u95"] = "U95",
        ["a0"] = "A0",
        ["a1"] = "A1",
        ["m"] = "M",
        ["r"] = "R",
    };

    // These are powers relative to the direct path, and their names have no unit.
    static readonly string[] Ratios = ["a0", "a1", "enf", "m", "r", "enf_u95", "m_u95", "r_u95", "predicted_enf"];

    public static string Of(string column)
    {
        var words = column.Split('_');
        var unit = Ratios.Contains(column) ? "linear" : Units.GetValueOrDefault(words[^1]);
        var named = Units.ContainsKey(words[^1]) ? words[..^1] : words;
        var text = string.Join(' ', named.Select(word => Symbols.GetValueOrDefault(word, word)));
        var heading = char.ToUpperInvariant(text[0]) + text[1..];
        return unit is null ? heading : $"{heading} ({unit})";
    }
}
