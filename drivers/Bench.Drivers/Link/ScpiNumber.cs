using System.Collections.Frozen;
using System.Text.RegularExpressions;
using Bench.Core;

namespace Bench.Drivers;

/// <summary>Whether a reading is a value, or the end of the instrument's range.</summary>
enum Bound
{
    None,

    /// <summary>The true value is lower, as in <c>&lt;1E-8</c>.</summary>
    Upper,

    /// <summary>The true value is higher, as in <c>&gt;1E-2</c>.</summary>
    Lower,
}

/// <summary>A number from an instrument, scaled to the plain form of its unit.</summary>
/// <param name="Value">The number.</param>
/// <param name="Unit">Its unit in capitals and with no prefix, or empty.</param>
/// <param name="Bound">Whether it is only a bound.</param>
readonly partial record struct ScpiNumber(double Value, string Unit, Bound Bound = Bound.None)
{
    // SCPI writes "not a number" as 9.91E37 and infinity as 9.9E37.
    const double LargestReal = 1e30;

    static readonly FrozenDictionary<string, ScpiNumber> Units = new Dictionary<string, ScpiNumber>
    {
        [""] = new(1, ""),
        ["BER"] = new(1, ""),
        ["BITS"] = new(1, ""),
        ["%"] = new(1e-2, ""),
        ["PPM"] = new(1e-6, ""),
        ["DB"] = new(1, "DB"),
        ["DBM"] = new(1, "DBM"),
        ["DEG"] = new(1, "DEG"),
        ["W"] = new(1, "W"),
        ["MW"] = new(1e-3, "W"),
        ["UW"] = new(1e-6, "W"),
        ["NW"] = new(1e-9, "W"),
        ["PW"] = new(1e-12, "W"),
        ["FW"] = new(1e-15, "W"),
        ["HZ"] = new(1, "HZ"),
        ["KHZ"] = new(1e3, "HZ"),
        ["MHZ"] = new(1e6, "HZ"),
        ["GHZ"] = new(1e9, "HZ"),
        ["S"] = new(1, "S"),
        ["MS"] = new(1e-3, "S"),
        ["US"] = new(1e-6, "S"),
        ["NS"] = new(1e-9, "S"),
        ["PS"] = new(1e-12, "S"),
    }.ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    static readonly FrozenSet<string> Yes = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase, "ON", "YES", "TRUE", "LOCK", "LOCKED", "SYNC", "SYNCED");

    static readonly FrozenSet<string> No = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "OFF", "NO", "FALSE", "UNL", "UNLOCK", "UNLOCKED", "NOLOCK", "NOTLOCKED", "NOSYNC", "UNSYNC", "UNSYNCED");

    /// <summary>Reads a number and the unit after it. Null for anything else, and for the numbers that stand for "no value".</summary>
    public static ScpiNumber? Parse(string? text) => ParseBounded(text) is { Bound: Bound.None } number ? number : null;

    /// <summary>The same, but the number may have <c>&lt;</c> or <c>&gt;</c> before it.</summary>
    public static ScpiNumber? ParseBounded(string? text)
    {
        var whole = Unquote(text);
        if (NonDecimal().Match(whole) is { Success: true } coded)
        {
            var radix = char.ToUpperInvariant(coded.Value[1]) switch { 'H' => 16, 'Q' => 8, _ => 2 };
            return new(Convert.ToInt64(coded.Value[2..], radix), "");
        }

        var parts = DecimalNumber().Match(whole).Groups;
        var digits = parts["exponent"].Success ? $"{parts["mantissa"].Value}E{parts["exponent"].Value}" : parts["mantissa"].Value;
        if (!Units.TryGetValue(parts["unit"].Value, out var unit) || !Numbers.TryParse(digits, out var value)
            || !(Math.Abs(value) < LargestReal))
        {
            return null;
        }

        var bound = parts["bound"].Value switch { "<" => Bound.Upper, ">" => Bound.Lower, _ => Bound.None };
        return new(value * unit.Value, unit.Unit, bound);
    }

    /// <summary>Reads a Boolean: 1 or 0 in any form of a number, or one of the usual words. A status word such as 16 is neither.</summary>
    public static bool? ParseBoolean(string? text)
    {
        if (Parse(text) is { } number)
        {
            return number is { Unit: "", Value: 0 or 1 } ? number.Value == 1 : null;
        }

        var word = string.Concat(Unquote(text).Where(c => c is not (' ' or '_' or '-')));
        return Yes.Contains(word) || No.Contains(word) ? Yes.Contains(word) : null;
    }

    /// <summary>Reads a count: a whole number, not negative, with no unit.</summary>
    public static long? ParseCount(string? text) =>
        Parse(text) is { Unit: "", Value: >= 0 and < 9e15 and var value } && double.IsInteger(value) ? (long)value : null;

    static string Unquote(string? text) => text?.Trim(' ', '\t', '"', '\'') ?? "";

    // IEEE 488.2, 8.7.5 to 8.7.7.
    [GeneratedRegex(@"^#(H[0-9A-F]{1,13}|Q[0-7]{1,17}|B[01]{1,52})\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NonDecimal();

    // IEEE 488.2, 7.7.2, allows spaces round the E. Some receivers write x10^ in its place.
    [GeneratedRegex(
        @"^((?<bound>[<>])=? *)?(?<mantissa>[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+))"
        + @"( *(E|[X*] *10\^) *(?<exponent>[-+]?[0-9]+))? *(?<unit>[A-Z%]*)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex DecimalNumber();
}
