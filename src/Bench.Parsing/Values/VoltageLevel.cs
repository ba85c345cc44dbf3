using System.Text.RegularExpressions;

namespace Bench.Parsing;

/// <summary>A level that is given as a voltage across the load, in dBµV or dBmV. Its power depends on the load's impedance.</summary>
/// <param name="DbuV">The voltage in dB above 1 µV.</param>
/// <param name="Ohms">The impedance.</param>
public readonly partial record struct VoltageLevel(double DbuV, int Ohms)
{
    /// <summary>The impedance of a level that states none: that of a generator's output.</summary>
    public const int UsualOhms = 50;

    // 1 µV across 1 Ω is 1 pW.
    const double DbmOfMicrovoltInOneOhm = -90;
    const double DbuVOfMillivolt = 60;

    /// <summary>The power, to a hundredth of a dB, which is as fine as a generator's setting.</summary>
    public Dbm Power => new(Math.Round(DbuV + OffsetDb(Ohms), 2));

    /// <summary>The voltage of a power across the usual impedance.</summary>
    public static double ToDbuV(Dbm power) => power.Value - OffsetDb(UsualOhms);

    /// <summary>Reads <c>60dBuV</c> or <c>60 dBµV @ 75 Ω</c>. Null if the text is no such level.</summary>
    /// <exception cref="InputException">The impedance is neither 50 nor 75 Ω, or the level is an EMF.</exception>
    public static VoltageLevel? TryParse(string text)
    {
        if (TypedNumber.Split(text) is not { } number || Spelling().Match(number.Suffix) is not { Success: true } unit)
        {
            return null;
        }

        var ohms = Impedance().Match(unit.Groups["rest"].Value);
        if (!ohms.Success)
        {
            throw new InputException(
                $"{PlainText.Quote(text)} is not a level across 50 Ω or 75 Ω.",
                "Write 60dBuV for 50 Ω, or 60dBuV@75ohm. Give the voltage across the load, which is 6 dB below the EMF.");
        }

        var value = Quantities.ParseNumber(number.Digits);
        var isMillivolts = unit.Groups["milli"].Success;
        return new(isMillivolts ? value + DbuVOfMillivolt : value, ohms.Groups["tv"].Success ? 75 : UsualOhms);
    }

    static double OffsetDb(int ohms) => DbmOfMicrovoltInOneOhm - Db.FromRatio(ohms).Value;

    [GeneratedRegex(@"^db ?\(?(?:[uµμ]|(?<milli>m))v\)?(?<rest>.*)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Spelling();

    [GeneratedRegex(
        @"^(?: *(?:[@/(,:]|at|in|into|across)? *(?:50|(?<tv>75)) *(?:ohms?|[\u03A9\u2126r])?\)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Impedance();
}
