using System.Globalization;

namespace Bench.Core;

/// <summary>The one parser and formatter of numbers, for the wire, the files and the screen. No culture changes it.</summary>
public static class Numbers
{
    /// <summary>Reads a finite number with a decimal point. A comma is refused: the invariant culture would read 12,5 as 125.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>Writes a number; by default with the fewest digits that read back the same. A rounded zero has no minus sign.</summary>
    public static string Format(double value, string format = "R")
    {
        var text = value.ToString(format, CultureInfo.InvariantCulture);
        return text.StartsWith('-') && !text.AsSpan(1).ContainsAnyExcept("0.") ? text[1..] : text;
    }
}
