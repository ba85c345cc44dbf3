using System.Text.RegularExpressions;

namespace Bench.Sessions;

/// <summary>A column's heading as lower-case words, so that <c>Delay (ns)</c>, <c>delay_ns</c> and <c>DelayNs</c> are alike.</summary>
/// <param name="Index">The column, from 0.</param>
/// <param name="Text">The heading as written.</param>
internal sealed partial record Heading(int Index, string Text)
{
    public IReadOnlyList<string> Words { get; } = WordsOf(Text);

    /// <summary>Whether the heading holds nothing but units, as a cell in a row of units does.</summary>
    public bool IsOnlyUnit => Words.All(word => new[] { Unit.Seconds, Unit.Decibels, Unit.Dbm, Unit.Degrees }.Any(unit => Is(word, unit)));

    public static IReadOnlyList<string> WordsOf(string text)
    {
        var parted = SmallThenCapital().Replace(Decibel().Replace(TypedNumber.Tidy(text), " db"), " ");
        return [.. Word().Matches(SpacedPrefix().Replace(parted.ToLowerInvariant(), "$1s")).Select(word => word.Value)];
    }

    /// <summary>How many of a unit the heading's own unit is, or null if it names none of that kind.</summary>
    public double? FactorOf(Unit unit) => Words.Select(unit.FactorOf).LastOrDefault(factor => factor is not null);

    /// <summary>The words that are not a spelling of this unit.</summary>
    public IEnumerable<string> WordsBeside(Unit unit) => Words.Where(word => word != "in" && !Is(word, unit));

    public override string ToString() => PlainText.Quote(Text);

    static bool Is(string word, Unit unit) => unit.FactorOf(word) is not null;

    [GeneratedRegex(@"dB|\b[dD] [bB]\b")]
    private static partial Regex Decibel();

    [GeneratedRegex(@"(?<=[a-z]{2})(?=\p{Lu})")]
    private static partial Regex SmallThenCapital();

    // Text pasted from a PDF has "μ s". If an encoding has spoilt the μ, what is left must not pass for seconds.
    [GeneratedRegex(@"(?<![^\s_(\[/])([^\s_(\[/]) s\b")]
    private static partial Regex SpacedPrefix();

    // A lost character, as in "?s", stays in its word: the rest alone would be another unit.
    [GeneratedRegex(@"[^\s_()\[\]{}/,.:;*#""'-]+")]
    private static partial Regex Word();
}
