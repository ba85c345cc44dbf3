using System.Reflection;

namespace Bench.Lab;

internal static class Software
{
    /// <summary>The release, with the commit that it was built from.</summary>
    public static string Version { get; } =
        typeof(Software).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+') switch
        {
            [var release, { Length: >= 7 } commit] => $"{release}+{commit[..7]}",
            [var release, ..] => release,
            _ => "unknown",
        };
}
