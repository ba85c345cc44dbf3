using System.Text.RegularExpressions;

namespace Bench.Parsing;

/// <summary>A number as a person typed it, separated from the text that follows it.</summary>
/// <param name="Digits">The sign, the digits with their points and commas, and the exponent.</param>
/// <param name="Suffix">What follows, which should be a unit or nothing.</param>
public readonly partial record struct TypedNumber(string Digits, string Suffix)
{
    /// <summary>Whether its one mark could be either a thousands separator or a decimal mark, as in 1,234.</summary>
    public bool CouldBeGrouped => OneGroup().IsMatch(Digits);

    /// <summary>Splits text that starts with a number; null if it does not.</summary>
    public static TypedNumber? Split(string text)
    {
        var match = Shape().Match(Superscript().Replace(Tidy(text), Lowered));
        if (!match.Success)
        {
            return null;
        }

        var exponent = match.Groups["exponent"];
        var digits = match.Groups["sign"].Value + match.Groups["digits"].Value.Replace(" ", "").Replace("'", "").Replace("’", "");
        return new(exponent.Success ? $"{digits}e{exponent.Value}" : digits, match.Groups["suffix"].Value);
    }

    /// <summary>Turns a word processor's dashes and spaces into plain ones, and trims.</summary>
    public static string Tidy(string text) => (System.Text.Ascii.IsValid(text) ? text : string.Concat(text.Select(c => c switch
    {
        '\u2212' or (>= '\u2010' and <= '\u2015') or '\uFE63' => "-",
        '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFEFF' => "",
        >= '\uFF01' and <= '\uFF5E' => ((char)(c - 0xFF01 + '!')).ToString(),
        _ => char.IsWhiteSpace(c) ? " " : c.ToString(),
    }))).Trim();

    /// <summary>The value, given the decimal mark. The other mark may only separate thousands. Null if it is no such number.</summary>
    public double? Read(char decimalMark)
    {
        var groupMark = decimalMark == '.' ? ',' : '.';
        var text = Digits;
        if (text.Contains(groupMark))
        {
            if (!(groupMark == ',' ? GroupedByCommas() : GroupedByPoints()).IsMatch(text))
            {
                return null;
            }

            text = text.Replace(groupMark.ToString(), "");
        }

        return Numbers.TryParse(text.Replace(',', '.'), out var value) ? value : null;
    }

    static string Lowered(Match raised) => "^" + string.Concat(raised.Value.Select(c => "-0123456789"["⁻⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(c)]));

    [GeneratedRegex("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")]
    private static partial Regex Superscript();

    [GeneratedRegex(@"^(?<sign>[+-]?) ?(?<digits>[0-9]{1,3}(?:[ '’][0-9]{3})+(?![0-9])(?:[.,][0-9]+)?|[.,]?[0-9][0-9.,]*)"
        + @"(?:(?: ?[eE]| ?[x×*·] ?10\^)(?<exponent>[+-]?[0-9]+))? *(?<suffix>.*)$", RegexOptions.Singleline)]
    private static partial Regex Shape();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex GroupedByCommas();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?$")]
    private static partial Regex GroupedByPoints();
}
