namespace Bench.Sessions;

/// <summary>
/// Text that is pasted from a document has single spaces both between headings and inside them.
/// This joins the words into as many headings as the rows have cells.
/// </summary>
internal static class SpacedHeadings
{
    static readonly string[] Symbols = ["rho", "tau", "theta", "phi"];
    static readonly string[] Subscripts = ["i", "n", "k"];
    static readonly string[] Qualifiers =
    [
        "relative", "rel", "excess", "average", "avg", "mean", "basic", "additional", "add", "resulting", "total", "const", "constant",
        "linear", "fading", "in",
    ];

    static readonly string[] Endings = ["in", "number", "no", "nr", "index", "shift", "spectrum", "ratio", "frequency", "type", "category"];

    // Each of these is a column of its own, or the first word of the next heading. Only the count of cells tells which.
    static readonly string[] Owners = ["path", "tap", "echo", "time"];

    /// <summary>The headings, or the words as they are if no joining gives <paramref name="cells"/> of them.</summary>
    public static List<string> Join(List<string> words, int cells)
    {
        // Where every column has its unit in brackets, each heading runs up to its bracket.
        var eachHasUnit = words.Count(EndsInBracket) == cells && EndsInBracket(words[^1]);
        Func<string, string, bool>[] rules =
        [
            (left, _) => eachHasUnit && !EndsInBracket(left),
            (_, right) => right.StartsWith('/') || new Heading(0, right) is { IsOnlyUnit: true, Words.Count: > 0 },
            (left, right) => Ends(left, Symbols) && Begins(right, Subscripts),
            (left, right) => Ends(left, Qualifiers) || Begins(right, Endings) || (right == "#" && Ends(left, Owners)),
            (left, right) => Ends(left, ["amplitude", "delay", "phase"]) && Begins(right, [.. Symbols, "r"]),
            (left, _) => Ends(left, Owners),
        ];
        var headings = words.ToList();
        foreach (var belongTogether in rules)
        {
            for (var i = headings.Count - 1; i > 0 && headings.Count > cells; i--)
            {
                if (belongTogether(headings[i - 1], headings[i]))
                {
                    headings[i - 1] += " " + headings[i];
                    headings.RemoveAt(i);
                }
            }
        }

        return headings.Count == cells ? headings : words;
    }

    static bool EndsInBracket(string text) => text is [.., ')' or ']'];

    static bool Begins(string text, string[] words) => Heading.WordsOf(text) is [var first, ..] && words.Contains(first);

    static bool Ends(string text, string[] words) => Heading.WordsOf(text) is [.., var last] && words.Contains(last);
}
