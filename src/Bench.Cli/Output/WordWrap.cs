using System.Text.RegularExpressions;
using Spectre.Console;

namespace Bench.Cli;

/// <summary>Breaks lines between words. A longer word, such as a path, stays whole so that it can be copied.</summary>
internal static partial class WordWrap
{
    /// <summary>The columns that a text takes on the screen.</summary>
    public static int WidthOf(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '\u00FF') ? text.GetCellWidth() : text.Length;

    public static int LongestWord(string text) => Words().Matches(text).Max(word => (int?)WidthOf(word.Value.TrimStart(' '))) ?? 0;

    /// <summary>The lines of one paragraph. Each further line starts under the paragraph's last column, or after its label.</summary>
    public static List<string> Hanging(string paragraph, int width) =>
        WidthOf(paragraph) <= width ? [paragraph] : Lines(paragraph, width, IndentOf(paragraph, width));

    public static List<string> Lines(string paragraph, int width, int indent = 0)
    {
        List<string> lines = [""];
        foreach (var spaced in Words().Matches(paragraph).Select(match => match.Value))
        {
            if (lines[^1].Length == 0 || WidthOf(lines[^1]) + WidthOf(spaced) <= width)
            {
                lines[^1] += spaced;
                continue;
            }

            var word = spaced.TrimStart(' ');
            lines.Add(new string(' ', Math.Clamp(width - WidthOf(word), 0, indent)) + word);
        }

        return lines;
    }

    static int IndentOf(string paragraph, int width)
    {
        var starts = ColumnStarts().Matches(paragraph).Select(start => WidthOf(paragraph[..(start.Index + start.Length)]));

        // A deeper indent would leave too narrow a column.
        return starts.LastOrDefault(start => start <= width / 2);
    }

    // A word with the spaces before it. So is a figure with its ± and its unit, and a short text in double quotes, which may be copied.
    [GeneratedRegex(""" *(?:"[^" ][^"]{0,50}"|(?<=\d) (?:± |(?:dB[cm]?|dBµV|[kM]?Hz|[µm]?s|min|Ω|%)(?!\w))|[^ ])+""")]
    private static partial Regex Words();

    [GeneratedRegex("^ *[A-Za-z]+: +| {2,}")]
    private static partial Regex ColumnStarts();
}
