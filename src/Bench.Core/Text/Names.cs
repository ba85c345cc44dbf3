using Fastenshtein;

namespace Bench.Core;

/// <summary>Helps a user who has misspelt a name.</summary>
internal static class Names
{
    const int MostListed = 12;
    const int LongestCompared = 100;

    /// <summary>The valid name that takes the fewest edits to reach.</summary>
    public static string? Nearest(string given, IEnumerable<string> valid)
    {
        var distance = new Levenshtein(given[..Math.Min(given.Length, LongestCompared)].ToUpperInvariant());
        return valid.MinBy(name => distance.DistanceFrom(name.ToUpperInvariant()));
    }

    /// <summary>A remedy that names the nearest valid name and, where they are few, all of them.</summary>
    public static string Suggest(string given, IEnumerable<string> valid)
    {
        var names = valid.ToList();
        if (names.Count == 0)
        {
            return "Remove it.";
        }

        var choices = names.Count is > 1 and <= MostListed ? $" The choices are: {string.Join(", ", names)}." : "";
        return $"Did you mean '{Nearest(given, names)}'?{choices}";
    }
}
