using Bench.Reports;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>The HTML report of one session, or the comparison of several.</summary>
internal static class SessionReport
{
    public const string ComparisonFile = "comparison.html";

    public static void Write(Workspace workspace, IReadOnlyList<string> sessions, ReportOptions options)
    {
        var stored = sessions.Select(session => StoredSession.Open(workspace, session)).DistinctBy(session => session.JournalPath).ToList();
        if (stored.Count == 0)
        {
            throw new InputException("There is no session to report.", "Give at least one session's folder.");
        }

        var replacesOwnReport = options.File is null && stored.Count == 1;
        using var folderLock = replacesOwnReport ? LockFolder(stored[0]) : null;
        foreach (var session in stored.Where(session => session.Journal.State != SessionState.Complete))
        {
            var journal = workspace.Shorten(session.JournalPath);
            workspace.Warn($"{journal}: {session.Journal.State.Keyword()} session. Only what was measured is shown.");
        }

        var html = HtmlReport.Render(stored.ConvertAll(session => session.Summarise()));
        var file = replacesOwnReport ? workspace.Shorten(ReportBeside(stored[0].JournalPath)) : options.File;
        workspace.WriteHtml(file ?? ComparisonFile, html);
        if (options.PlotsFolder is { } folder)
        {
            foreach (var plot in PlotFiles.Of(html))
            {
                workspace.WriteFile(Path.Combine(folder, plot.Name), writer => writer.Write(plot.Svg));
            }
        }
    }

    /// <summary>The report of a running session reloads itself in the browser. One written here would stop that.</summary>
    static SessionFolder LockFolder(StoredSession session)
    {
        try
        {
            return SessionFolder.Reopen(session.JournalPath);
        }
        catch (InputException error)
        {
            throw new InputException(error.Cause, "Name another file with -o. A run keeps its own report.html up to date.", error);
        }
    }

    /// <summary>A journal that was renamed may share its folder with others, so its report takes its name.</summary>
    static string ReportBeside(string journal) => Path.GetFileName(journal) == Journal.FileName
        ? Path.Combine(Path.GetDirectoryName(journal) ?? "", SessionFolder.ReportFile)
        : journal + ".html";
}
