using System.Globalization;

namespace Bench.Simulation;

/// <summary>A SCPI keyword such as <c>FREQuency</c>: its capitals or the whole of it, in any case, and nothing in between.</summary>
internal readonly struct Mnemonic(string spelling)
{
    public string Short { get; } = spelling.AsSpan().IndexOfAnyInRange('a', 'z') is >= 0 and var end ? spelling[..end] : spelling;

    public bool Matches(ReadOnlySpan<char> word) =>
        word.Equals(Short, StringComparison.OrdinalIgnoreCase) || word.Equals(spelling, StringComparison.OrdinalIgnoreCase);
}

/// <summary>The numbers in a header, such as a fader's group and path. One that is left out is 1.</summary>
internal readonly record struct Suffixes(int First, int Second)
{
    public static Suffixes None { get; } = new(1, 1);
}

/// <summary>
/// A header as a manual writes it: <c>[SOURce]:FREQuency:[CW|FIXed]</c>. Brackets mark what may be left out, a bar marks a choice,
/// and # a keyword that is numbered. Any other keyword may be followed by 1.
/// </summary>
internal sealed class HeaderPattern
{
    readonly List<(Mnemonic[] Spellings, bool Optional, int Numbered)> nodes = [];

    public HeaderPattern(string pattern)
    {
        var numbered = 0;
        foreach (var node in pattern.Split(':'))
        {
            var spellings = Array.ConvertAll(node.Trim('[', ']', '#').Split('|'), spelling => new Mnemonic(spelling));
            nodes.Add((spellings, node[0] == '[', node[^1] == '#' ? ++numbered : 0));
        }
    }

    /// <summary>Matches a header's keywords. The error is <see cref="ScpiError.None"/> if they fit.</summary>
    public (ScpiError Error, Suffixes Suffixes) Match(ReadOnlySpan<string> words, int from = 0)
    {
        if (from == nodes.Count)
        {
            return (words.IsEmpty ? ScpiError.None : ScpiError.UndefinedHeader, Suffixes.None);
        }

        var (spellings, optional, numbered) = nodes[from];
        if (!words.IsEmpty && NumberAfter(spellings, words[0]) is { } number
            && Match(words[1..], from + 1) is { Error: not ScpiError.UndefinedHeader } rest)
        {
            return numbered switch
            {
                0 => (number == 1 ? rest.Error : ScpiError.SuffixOutOfRange, rest.Suffixes),
                1 => (rest.Error, rest.Suffixes with { First = number }),
                _ => (rest.Error, rest.Suffixes with { Second = number }),
            };
        }

        return optional ? Match(words, from + 1) : (ScpiError.UndefinedHeader, Suffixes.None);
    }

    static int? NumberAfter(Mnemonic[] spellings, string word)
    {
        var length = word.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        foreach (var spelling in spellings)
        {
            if (spelling.Matches(word.AsSpan(0, length)))
            {
                if (length == word.Length)
                {
                    return 1;
                }

                return int.TryParse(word.AsSpan(length), CultureInfo.InvariantCulture, out var number) ? number : 0;
            }
        }

        return null;
    }
}
