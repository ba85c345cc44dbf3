namespace Bench.Cli;

/// <summary>Windows' shells leave a wildcard, as in <c>sessions\*</c>, to the program.</summary>
internal static class Wildcards
{
    public static IEnumerable<string> Expand(Workspace workspace, string argument)
    {
        var path = Path.TrimEndingDirectorySeparator(workspace.PathOf(argument));
        var folder = Path.GetDirectoryName(path);
        var pattern = Path.GetFileName(path);
        if (!pattern.AsSpan().ContainsAny('*', '?') || !Directory.Exists(folder) || Path.Exists(path))
        {
            return [argument];
        }

        var found = Directory.GetFileSystemEntries(folder, pattern);
        return found.Length == 0 ? [argument] : found.Order(StringComparer.Ordinal).Select(workspace.Shorten);
    }
}
