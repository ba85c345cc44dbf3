namespace Bench.Core;

/// <summary>Says why a text is not a DVB-T mode. The nearest name is no help where the user meant another standard.</summary>
internal static class ModeAdvice
{
    const string Shape = "A mode is uk, or FFT-constellation-rate-guard[-width], such as 8k-64qam-2/3-1/4.";

    static readonly string[] PartsOfT2 =
        ["t2", "dvbt2", "1k", "16k", "32k", "16ke", "32ke", "8ke", "256qam", "3/5", "4/5", "1/128", "19/128", "19/256", "1.7mhz", "10mhz"];

    static readonly string[] OtherStandards = ["isdb", "atsc", "dtmb", "dab", "dvbc", "dvbs", "dvbh", "4k"];

    static readonly (string Name, string[] Values)[] Parts =
    [
        ("FFT size", ["2k", "8k"]),
        ("constellation", ["qpsk", "16qam", "64qam"]),
        ("code rate", ["1/2", "2/3", "3/4", "5/6", "7/8"]),
        ("guard interval", ["1/4", "1/8", "1/16", "1/32"]),
        ("channel width", ["6mhz", "7mhz", "8mhz"]),
    ];

    /// <param name="name">The text, in lower case.</param>
    public static string For(string name)
    {
        var given = name.Split('-');
        if (given.Intersect(PartsOfT2).Any())
        {
            return $"Bench does not cover DVB-T2. It measures DVB-T only. {Shape}";
        }

        if (OtherStandards.Any(standard => name.Replace("-", "").StartsWith(standard, StringComparison.Ordinal)))
        {
            return $"Bench measures only DVB-T, in 2K and 8K. {Shape}";
        }

        if (given.Count(part => part is "uk" or "2k" or "8k") > 1)
        {
            return "Give one mode here. To measure several, list them in a plan under \"mode\".";
        }

        var wrongParts = given.Zip(Parts).Where(pair => !pair.Second.Values.Contains(pair.First)).ToList();
        if (given.Length is not (4 or 5) || wrongParts is not [(var wrong, var (partName, values)), ..])
        {
            return Shape;
        }

        var choices = $"The {partName} is {string.Join(", ", values[..^1])} or {values[^1]}, not {PlainText.Quote(wrong)}.";

        // Other digits would be another mode, and not another spelling of this one.
        var meant = Array.Find(values, value => DigitsOf(value) != "" && DigitsOf(value) == DigitsOf(wrong));
        return meant is not null && wrongParts.Count == 1
            ? $"{choices} Did you mean '{string.Join('-', given.Select(part => part == wrong ? meant : part))}'?"
            : $"{choices} {Shape}";
    }

    static string DigitsOf(string part) => string.Concat(part.Where(char.IsAsciiDigit));
}
