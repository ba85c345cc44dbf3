namespace Bench.Sessions;

/// <summary>The names that a readings file gives its echo profiles, each in one spelling.</summary>
internal static class ProfileNames
{
    static readonly string[] ReferenceNames =
    [
        "none", "no echo", "no echoes", "off", "echo off", "echoes off", "ref", "reference",
        "without", "without echo", "without echoes", "ohne", "ohne echo",
    ];

    public static bool IsReference(string echoes) => ReferenceNames.Any(name => Spelling.Same(name, echoes));

    public static string Of(string text)
    {
        if (IsReference(text))
        {
            return EchoProfile.None.Name;
        }

        if (BuiltInEchoes.Find(text.Replace(" ", "")) is { } builtIn)
        {
            return builtIn.Name;
        }

        // Normalize throws on this character.
        return text.Contains('\uFFFE') ? text : text.Normalize();
    }
}
