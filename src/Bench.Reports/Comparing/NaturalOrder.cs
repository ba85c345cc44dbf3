using System.Text.RegularExpressions;

namespace Bench.Reports;

/// <summary>Sorts names as people do: rx2 comes before rx10. The order is the same in every culture.</summary>
internal static partial class NaturalOrder
{
    const int MostDigits = 20;

    public static IComparer<string> Comparer { get; } =
        Comparer<string>.Create((one, other) => StringComparer.OrdinalIgnoreCase.Compare(Padded(one), Padded(other)));

    static string Padded(string name) => Digits().Replace(name, number => number.Value.PadLeft(MostDigits, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
