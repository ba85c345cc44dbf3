using System.Text.Json;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>Lists the sessions in a folder. It takes the verdicts that were recorded, since an analysis of each would be slow.</summary>
internal static class SessionList
{
    /// <returns>The sessions, oldest first.</returns>
    public static List<ListedSession> Read(Workspace workspace, string? folder) =>
        [.. ReadEach(workspace, folder, journal => ReadOne(workspace, journal)).OrderBy(session => session.Started)];

    /// <summary>The journal of the session that the list shows last, or null if there is none.</summary>
    public static string? Newest(Workspace workspace) =>
        ReadEach(workspace, folder: null, journal => (Journal: journal, Started: JournalReader.ReadStart(journal)))
            .OrderBy(session => session.Started).Select(session => session.Journal).LastOrDefault();

    /// <summary>A journal that cannot be read is left out with a warning.</summary>
    static List<T> ReadEach<T>(Workspace workspace, string? folder, Func<string, T> read)
    {
        var path = folder is null ? workspace.Folder : workspace.PathOf(folder);
        if (!Directory.Exists(path))
        {
            throw new InputException(
                $"There is no folder {folder ?? path}.", "Give a folder that contains sessions, or none for the current folder.");
        }

        var found = SessionFinder.JournalsIn(path).Order(StringComparer.Ordinal).ToList()
            .AsParallel().AsOrdered().Select(journal => TryRead(journal, read)).ToList();
        foreach (var failure in found.Select(entry => entry.Failure).OfType<string>())
        {
            workspace.Warn($"A session is left out. {failure}");
        }

        return [.. found.Where(entry => entry.Failure is null).Select(entry => entry.Value!)];
    }

    static (T? Value, string? Failure) TryRead<T>(string journalPath, Func<string, T> read)
    {
        try
        {
            return (read(journalPath), null);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return (default, (error as InputException)?.Cause ?? error.Message);
        }
    }

    static ListedSession ReadOne(Workspace workspace, string journalPath)
    {
        var journal = JournalReader.ReadOutline(journalPath);
        var folder = Path.GetDirectoryName(journalPath) ?? "";
        var isRunning = journal.State == SessionState.Incomplete && SessionFolder.IsInUse(folder);
        var state = isRunning ? SessionState.Running : journal.State;
        var session = new ListedSession(folder, journal.Header.Started, journal.Header.Plan, state, journal.Simulated);
        if (!journal.Header.Plan.Jobs.Any(job => job.MaxEnd is not null || job.MaxCn is not null || job.Acquire))
        {
            return session;
        }

        // Only a run that ended in today's format has recorded what today's analysis gives.
        var rows = journal.Runs is [.., { Ended: not null, IsFormat1: false } last]
            ? last.Results.ConvertAll(result => JudgedPartOf(result.Row))
            : StoredSession.Open(workspace, journalPath).Summarise().Results.Rows;
        var verdict = RunStatuses.VerdictOf(state, rows);
        return session with { Verdict = verdict, Limit = verdict is null ? null : LimitMargin.Deciding(rows) };
    }

    static ResultRow JudgedPartOf(JsonElement row)
    {
        double? Number(string column) =>
            row.TryGetProperty(column, out var cell) && cell.ValueKind == JsonValueKind.Number ? cell.GetDouble() : null;

        var verdict = row.TryGetProperty("verdict", out var word) ? word.ToString() : "";
        return new()
        {
            Point = (int)(Number("point") ?? 0),
            Procedure = "",
            Status = default,
            Echoes = "",
            Simulated = false,
            Job = 0,
            Mode = "",
            Verdict = verdict == "" ? null : Scalars.ParseKeyword<Verdict>(verdict),
            MaxEndDb = Number("max_end_db"),
            EndMarginDb = Number("end_margin_db"),
            EndU95Db = Number("end_u95_db"),
            MaxCnDb = Number("max_cn_db"),
            CnMarginDb = Number("cn_margin_db"),
            CnU95Db = Number("cn_u95_db"),
        };
    }
}
