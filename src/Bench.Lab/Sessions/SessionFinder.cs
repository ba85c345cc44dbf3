using Bench.Sessions;

namespace Bench.Lab;

/// <summary>Finds the journals in a folder, and the one that a SESSION argument names.</summary>
internal static class SessionFinder
{
    public const string DefaultFolder = "sessions";
    public const string Last = "last";

    // Two levels reach both sessions/NAME and a folder such as week-12/box-3.
    static readonly EnumerationOptions TwoLevelsDown = new() { RecurseSubdirectories = true, MaxRecursionDepth = 1 };

    /// <summary>The journals in the folder itself, and in the folders up to two levels below it.</summary>
    public static IEnumerable<string> JournalsIn(string folder) => Directory.EnumerateDirectories(folder, "*", TwoLevelsDown)
        .Prepend(folder).Select(found => Path.Combine(found, Journal.FileName)).Where(File.Exists);

    /// <summary>The journal of a folder, of a name under <c>sessions/</c>, or of the newest session; or the file itself.</summary>
    public static string JournalOf(Workspace workspace, string session)
    {
        var path = workspace.PathOf(session);
        if (session.Equals(Last, StringComparison.OrdinalIgnoreCase) && !Directory.Exists(path))
        {
            return Newest(workspace);
        }

        if (File.Exists(path))
        {
            RefuseOtherFile(workspace, session, path);
            return path;
        }

        var folder = Directory.Exists(path) ? path : Path.Combine(workspace.PathOf(DefaultFolder), session);
        var journal = Path.Combine(folder, Journal.FileName);
        return File.Exists(journal) ? journal : throw NotFound(workspace, session, path);
    }

    static string Newest(Workspace workspace)
    {
        if (SessionList.Newest(workspace) is not { } journal)
        {
            throw new InputException(
                $"'{Last}' means the newest session, and there is none in {workspace.Folder}.",
                "Go to the folder in which you ran Bench, or give the session's folder.");
        }

        workspace.Note($"The last session is {workspace.Shorten(Path.GetDirectoryName(journal) ?? ".")}");
        return journal;
    }

    static void RefuseOtherFile(Workspace workspace, string session, string path)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is not (".html" or ".htm" or ".svg" or ".log" or ".csv" or ".xlsx"))
        {
            return;
        }

        var folder = Path.GetDirectoryName(path) ?? "";
        var cause = $"{session} is not a session.";
        if (File.Exists(Path.Combine(folder, Journal.FileName)))
        {
            throw new InputException(cause, $"Give the session's folder: {Messages.AsArgument(workspace.Shorten(folder))}");
        }

        throw new InputException(cause, extension is ".csv" or ".xlsx"
            ? $"If it contains readings, make a session of them: bench analyse {Messages.AsArgument(session)} --out DIR"
            : "Give a session's folder. 'bench list sessions' names them.");
    }

    static InputException NotFound(Workspace workspace, string session, string path)
    {
        if (Directory.Exists(path) && JournalsIn(path).Any())
        {
            return new(
                $"{session} is a folder of sessions, not one session.",
                $"'bench list sessions {Messages.AsArgument(session)}' names them. "
                + $"For all of them, write {Messages.AsArgument(Path.Combine(session, "*"))}");
        }

        var known = Directory.Exists(workspace.Folder) ? JournalsIn(workspace.Folder) : [];
        var names = known.Select(journal => workspace.Shorten(Path.GetDirectoryName(journal) ?? "")).Append(Last);
        var guess = Names.Nearest(session, names) is { } near ? $"Did you mean '{near}'? " : "";
        return new($"There is no session at {session}.", $"{guess}'bench list sessions' names the sessions here.");
    }
}
