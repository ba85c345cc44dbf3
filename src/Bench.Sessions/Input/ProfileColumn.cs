using System.Text.RegularExpressions;

namespace Bench.Sessions;

/// <summary>A column with the error ratios of one echo profile, which its heading names: <c>BER no echo</c>, <c>table2 BER</c>.</summary>
/// <param name="Echoes">The heading without the name of the ratio.</param>
/// <param name="Ratio">The column.</param>
internal sealed partial record ProfileColumn(string Echoes, RatioColumns Ratio)
{
    const string Quantity = "(?<quantity>V?BER|PER|bit error rat(?:io|e)|packet error rat(?:io|e))";
    const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public Heading Heading => Ratio.Ratio!;

    /// <summary>The column, if its heading names a ratio and something more.</summary>
    public static ProfileColumn? Of(Heading heading)
    {
        var match = QuantityAndName().Match(TypedNumber.Tidy(heading.Text));
        if (!match.Success || heading.Has("limit", "target", "pre", "before", "channel"))
        {
            return null;
        }

        var name = match.Groups["name"].Value;
        name = name is ['(' or '[', .. var inner, ')' or ']'] ? inner.Trim() : name;
        var kind = match.Groups["quantity"].Value[0] is 'p' or 'P' ? CriterionKind.Per : CriterionKind.Ber;
        return new(With().Replace(name, ""), new(kind, heading, null, null));
    }

    /// <summary>Whether the profile was read at this row's setting.</summary>
    public bool HasReading(TableRow row) => TypedNumber.Tidy(row[Heading]) is not ("" or "-");

    // A dash with spaces round it separates. Before a digit it is the sign of a pre-echo.
    [GeneratedRegex($@"^(?:{Quantity}(?:[ _:,]+(?:- )?|(?=[(\[]))(?<name>.+)|(?<name>.+?)(?: -)?[ _:,]+[(\[]?{Quantity}[)\]]?)$", AnyCase)]
    private static partial Regex QuantityAndName();

    // "With table2" names a profile, but "with echo" is the whole label.
    [GeneratedRegex("^(with|for|mit)[ _](?!echo(e?s)?$)", AnyCase)]
    private static partial Regex With();
}
