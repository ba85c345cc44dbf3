namespace Bench.Core;

/// <summary>Compares keys and keywords as people mean them: <c>MaxEnd</c>, <c>max-end</c> and <c>MAX_END</c> are one.</summary>
internal static class Spelling
{
    public static bool Same(string a, string b) => Fold(a) == Fold(b);

    public static string Fold(string name) =>
        TypedNumber.Tidy(name).Replace("-", "").Replace("_", "").Replace(" ", "").ToUpperInvariant();
}
