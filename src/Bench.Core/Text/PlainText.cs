using System.Globalization;
using System.Text;

namespace Bench.Core;

/// <summary>Keeps text from outside (a reply, a device's name, a note) from acting on a terminal.</summary>
public static class PlainText
{
    const int LongestQuoted = 60;

    /// <summary>The text on one line, with control and direction characters written out, such as <c>\x1B</c>.</summary>
    public static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var clean = new StringBuilder();
        foreach (var c in text)
        {
            clean.Append(c switch
            {
                '\r' => @"\r",
                '\n' => @"\n",
                '\t' => @"\t",
                _ when !IsHidden(c) => c.ToString(),
                <= '\xFF' => @"\x" + ((int)c).ToString("X2", CultureInfo.InvariantCulture),
                _ => @"\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture),
            });
        }

        return clean.ToString();
    }

    /// <summary>A user's value for a message: clean, cut to a readable length, and in quotes.</summary>
    public static string Quote(string text) => $"'{Clean(text.Length > LongestQuoted ? text[..LongestQuoted] + "…" : text)}'";

    // Direction overrides can reorder the digits of a figure that is printed after them.
    static bool IsHidden(char c) => char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
