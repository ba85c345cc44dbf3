namespace Bench.Sessions;

/// <summary>The kinds of fading that a fader's table gives for each path, in a column that it calls "profile".</summary>
internal static class FadingKinds
{
    static readonly string[] StaticWords = ["static", "stat", "spat", "const", "constant", "cphas", "cphase", "direct", "los", "fixed"];
    static readonly string[] FadingWords =
    [
        "rayleigh", "rayl", "rice", "rician", "ricean", "doppler", "dopp", "pdop", "pdopp", "gauss", "gaus", "gaussian", "jakes", "classic",
        "classical", "class", "flat", "lognormal", "suzuki", "nakagami", "bell",
    ];

    public static bool IsKind(string cell) => Fades(cell) || StemsOf(cell).Any(StaticWords.Contains);

    public static bool Fades(string cell) => StemsOf(cell).Any(FadingWords.Contains);

    // "Gauss1" and "Pure Doppler" are kinds. "Rayleigh 6" and "Rice street" could be the names of profiles.
    static List<string> StemsOf(string cell)
    {
        var stems = Heading.WordsOf(cell).Select(word => word.TrimEnd('1', '2')).Except(["path", "phase", "pure", "shape"]).ToList();
        return stems.All(stem => StaticWords.Contains(stem) || FadingWords.Contains(stem)) ? stems : [];
    }
}
