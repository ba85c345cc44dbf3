using System.Text.RegularExpressions;

namespace Bench.Sessions;

/// <summary>A column's heading as lower-case words, so that <c>Delay (ns)</c>, <c>delay_ns</c> and <c>DelayNs</c> are alike.</summary>
/// <param name="Index">The column, from 0.</param>
/// <param name="Text">The heading as written.</param>
internal sealed partial record Heading(int Index, string Text)
{
    public IReadOnlyList<string> Words { get; } = WordsOf(Text);

    /// <summary>Whether the heading contains only units, as a cell in a row of units does.</summary>
    public bool IsOnlyUnit => Words.All(word => new[] { Unit.Seconds, Unit.Decibels, Unit.Dbm, Unit.Degrees }.Any(unit => Is(word, unit)));

    public static IReadOnlyList<string> WordsOf(string text)
    {
        var separated = SmallThenCapital().Replace(Decibel().Replace(TypedNumber.Tidy(text), " db"), " ");
        var named = Symbol().Replace(separated.ToLowerInvariant(), symbol => $" {NameOf(symbol.Groups[1].Value)} ");
        return [.. Word().Matches(SpacedPrefix().Replace(named, "$1s")).Select(word => word.Value)];
    }

    public bool Has(params string[] words) => Words.Any(words.Contains);

    /// <summary>How many of a unit the heading's own unit is, or null if it names none of that kind.</summary>
    public double? FactorOf(Unit unit) => Words.Select(unit.FactorOf).LastOrDefault(factor => factor is not null);

    /// <summary>The words that are not a spelling of this unit.</summary>
    public IEnumerable<string> WordsBeside(Unit unit) => Words.Where(word => word != "in" && !Is(word, unit));

    public override string ToString() => PlainText.Quote(Text);

    static bool Is(string word, Unit unit) => unit.FactorOf(word) is not null;

    // A document's Symbol font puts its Greek letters at U+F0xx.
    static string NameOf(string symbol) => symbol switch
    {
        "ρ" or "ϱ" or "\uF072" => "rho",
        "τ" or "\uF074" => "tau",
        "θ" or "ϑ" or "\uF071" => "theta",
        "φ" or "ϕ" or "\uF066" or "\uF06A" => "phi",
        _ => symbol,
    };

    // A symbol, with any Δ before it and any subscript after it: τ, Δτ, τi, τ_i, τᵢ, tau_i, $\tau_i$.
    [GeneratedRegex(@"(?<!\p{L})\$?[δ\\]?([ρϱτθϑφϕ\uF072\uF074\uF071\uF066\uF06A]|rho|tau|theta|phi)(?:[_ ]?\{?[inkᵢₙₖ]\}?)?\$?(?!\p{L})")]
    private static partial Regex Symbol();

    [GeneratedRegex(@"dB|\b[dD] [bB]\b")]
    private static partial Regex Decibel();

    [GeneratedRegex(@"(?<=[a-z]{2})(?=\p{Lu})")]
    private static partial Regex SmallThenCapital();

    // Text pasted from a PDF has "μ s". If an encoding has spoilt the μ, what is left must not be read as seconds.
    [GeneratedRegex(@"(?<![^\s_(\[/])([^\s_(\[/]) s\b")]
    private static partial Regex SpacedPrefix();

    // A lost character, as in "?s", stays in its word: the rest alone would be another unit.
    [GeneratedRegex(@"[^\s_()\[\]{}/,.:;*#""'-]+")]
    private static partial Regex Word();
}
