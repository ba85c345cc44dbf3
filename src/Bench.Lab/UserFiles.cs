using Bench.Sessions;

namespace Bench.Lab;

/// <summary>Files that the user names, relative to the workspace's folder.</summary>
internal static class UserFiles
{
    /// <summary>The full path of a file that the user named.</summary>
    public static string PathOf(this Workspace workspace, string path) => string.IsNullOrWhiteSpace(path) || path.Contains('\0')
        ? throw new InputException("A file's name is empty.", "Give a name.")
        : Path.GetFullPath(path, workspace.Folder);

    /// <summary>A path as the user would type it.</summary>
    public static string Shorten(this Workspace workspace, string path)
    {
        var relative = Path.GetRelativePath(workspace.Folder, path);
        return relative.StartsWith("..", StringComparison.Ordinal) ? path : relative;
    }

    /// <summary>Writes UTF-8 text, as <see cref="WriteBytes"/> does.</summary>
    public static void WriteFile(this Workspace workspace, string name, Action<TextWriter> write, bool byteOrderMark = false) =>
        workspace.WriteBytes(name, stream => OutputFile.WriteText(stream, write, byteOrderMark));

    /// <summary>Writes a file, and says where it went. It never replaces a journal.</summary>
    public static void WriteBytes(this Workspace workspace, string name, Action<Stream> write)
    {
        var path = workspace.PathOf(name);
        var isJournal = Path.GetExtension(path).Equals(Path.GetExtension(Journal.FileName), StringComparison.OrdinalIgnoreCase);
        if (isJournal || Directory.Exists(path))
        {
            throw new InputException(
                $"{name} is a folder or a journal's name, and is never written over.", "Give the name of another file.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path) ?? ".");
        var written = OutputFile.WriteBytes(path, write);
        if (written == path)
        {
            workspace.Note($"Wrote {name}");
        }
        else
        {
            workspace.Warn(OutputFile.WrittenBeside(name, workspace.Shorten(written)));
        }
    }

    /// <summary>Writes a report. A typing error such as <c>-o readings.csv</c> must not destroy that file.</summary>
    public static void WriteHtml(this Workspace workspace, string name, string html)
    {
        if (Path.GetExtension(name).ToLowerInvariant() is not (".html" or ".htm" or ""))
        {
            throw new InputException($"The report is HTML, and {name} is not.", "End its name with .html.");
        }

        workspace.WriteFile(name, writer => writer.Write(html));
    }
}
