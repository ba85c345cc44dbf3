using Fastenshtein;

namespace Bench.Core;

/// <summary>Helps a user who has misspelt a name.</summary>
public static class Names
{
    const int MostListedBesideNearest = 12;
    const int MostListed = 40;
    const int LongestCompared = 100;

    /// <summary>The valid name that was probably meant, or null if none is much like the one given.</summary>
    public static string? Nearest(string given, IEnumerable<string> valid)
    {
        if (Closest(given, valid) is not ({ } name, var edits))
        {
            return null;
        }

        var isSimilar = edits <= Math.Max(2, name.Length * 0.4) && edits < name.Length;
        return isSimilar ? name : null;
    }

    /// <summary>A remedy that names the nearest valid name and, where they are few or none is near, all of them.</summary>
    public static string Suggest(string given, IEnumerable<string> valid)
    {
        var names = valid.ToList();
        var choices = $"The choices are: {string.Join(", ", names)}.";
        return (names.Count, Nearest(given, names)) switch
        {
            (0, _) => "Remove it.",
            ( <= MostListed, null) => choices,
            ( > 1 and <= MostListedBesideNearest, var near) => $"Did you mean '{near}'? {choices}",
            (_, null) => $"The choices include: {string.Join(", ", names.Take(MostListedBesideNearest))}.",
            (_, var near) => $"Did you mean '{near}'?",
        };
    }

    // A part of a name, as "meter" is of "PowerMeter", is a closer match than one typing error.
    static (string? Name, double Edits) Closest(string given, IEnumerable<string> valid)
    {
        var typed = given[..Math.Min(given.Length, LongestCompared)].ToUpperInvariant();
        var distance = new Levenshtein(typed);
        return valid.Select(name => ((string?)name, Edits: EditsTo(name.ToUpperInvariant()))).DefaultIfEmpty().MinBy(entry => entry.Edits);

        double EditsTo(string name)
        {
            var edits = distance.DistanceFrom(name);
            var isPart = name.IndexOf(typed, StringComparison.Ordinal) is >= 0 and var at && typed.Trim('-').Length >= (at == 0 ? 2 : 3);
            return isPart ? edits / 100.0 : edits;
        }
    }
}
