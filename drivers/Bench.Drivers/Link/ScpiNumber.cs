using System.Collections.Frozen;
using Bench.Core;

namespace Bench.Drivers;

/// <summary>A number from an instrument, scaled to the plain form of its unit.</summary>
/// <param name="Value">The number.</param>
/// <param name="Unit">Its unit in capitals and with no prefix, or empty.</param>
readonly record struct ScpiNumber(double Value, string Unit)
{
    // SCPI writes "not a number" as 9.91E37 and infinity as 9.9E37.
    const double LargestReal = 1e30;

    static readonly FrozenDictionary<string, ScpiNumber> Units = new Dictionary<string, ScpiNumber>
    {
        [""] = new(1, ""),
        ["BER"] = new(1, ""),
        ["BITS"] = new(1, ""),
        ["DB"] = new(1, "DB"),
        ["DBM"] = new(1, "DBM"),
        ["DEG"] = new(1, "DEG"),
        ["W"] = new(1, "W"),
        ["MW"] = new(1e-3, "W"),
        ["UW"] = new(1e-6, "W"),
        ["NW"] = new(1e-9, "W"),
        ["PW"] = new(1e-12, "W"),
        ["HZ"] = new(1, "HZ"),
        ["KHZ"] = new(1e3, "HZ"),
        ["MHZ"] = new(1e6, "HZ"),
        ["GHZ"] = new(1e9, "HZ"),
        ["S"] = new(1, "S"),
        ["MS"] = new(1e-3, "S"),
        ["US"] = new(1e-6, "S"),
        ["NS"] = new(1e-9, "S"),
    }.ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads a number and the unit after it. Null for anything else, and for the numbers that stand for "no value".</summary>
    public static ScpiNumber? Parse(string? text)
    {
        var whole = text.AsSpan().Trim(" \t\"");
        var digits = whole.Length;
        while (digits > 0 && char.IsAsciiLetter(whole[digits - 1]))
        {
            digits--;
        }

        return Units.TryGetValue(whole[digits..].ToString(), out var unit) && !whole.Contains('\0')
            && Numbers.TryParse(whole[..digits], out var value) && Math.Abs(value) < LargestReal
            ? unit with { Value = value * unit.Value }
            : null;
    }

    /// <summary>Reads a count: a whole number, not negative, with no unit.</summary>
    public static long? ParseCount(string? text) =>
        Parse(text) is { Unit: "", Value: >= 0 and < 9e15 and var value } && double.IsInteger(value) ? (long)value : null;
}
