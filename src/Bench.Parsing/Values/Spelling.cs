namespace Bench.Parsing;

/// <summary>Compares keys and keywords as people mean them: <c>MaxEnd</c>, <c>max-end</c> and <c>MAX_END</c> are one.</summary>
public static class Spelling
{
    /// <summary>Whether two names are equal, ignoring case, hyphens, underscores and spaces.</summary>
    public static bool Same(string a, string b) => Fold(a) == Fold(b);

    /// <summary>The name in upper case, without hyphens, underscores and spaces.</summary>
    public static string Fold(string name) =>
        TypedNumber.Tidy(name).Replace("-", "").Replace("_", "").Replace(" ", "").ToUpperInvariant();
}
