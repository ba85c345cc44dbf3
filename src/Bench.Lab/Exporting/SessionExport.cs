using Bench.Sessions;

namespace Bench.Lab;

/// <summary>The results or the readings of one or more sessions as CSV, or both with a summary as a workbook.</summary>
internal sealed class SessionExport
{
    static readonly string[] OtherWorkbooks = [".xls", ".xlsm", ".xlsb", ".ods"];

    readonly Workspace workspace;
    readonly ExportOptions options;
    readonly List<StoredSession> sessions;
    readonly ILookup<string, StoredSession> byName;

    public SessionExport(Workspace workspace, IReadOnlyList<string> names, ExportOptions options)
    {
        this.workspace = workspace;
        this.options = options;
        sessions = [.. names.Select(name => StoredSession.Open(workspace, name)).DistinctBy(session => session.JournalPath)];
        byName = sessions.ToLookup(FolderNameOf);
        if (sessions.Count == 0)
        {
            throw new InputException("There is no session to export.", "Give at least one session's folder.");
        }

        foreach (var session in sessions.Where(session => session.Journal.State != SessionState.Complete))
        {
            var which = sessions.Count == 1 ? "The session" : $"The session {NameOf(session)}";
            workspace.Warn($"{which} is not complete ({session.Journal.State.Keyword()}): only what was measured is exported.");
        }
    }

    public void WriteTo(TextWriter writer)
    {
        var table = options.Table == SessionTable.Readings ? Readings(areLabelled: sessions.Count > 1) : Results(Summaries());
        CsvOutput.Write(table, writer, options.DecimalComma);
    }

    public void WriteFile(string name)
    {
        if (OtherWorkbooks.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException($"Bench cannot write the format of {name}.", "End its name with .xlsx for a workbook, or with .csv.");
        }

        if (!WorkbookOutput.IsNameOfOne(name))
        {
            // Excel needs the byte order mark to read a file as UTF-8. A script is better off without it.
            workspace.WriteFile(name, WriteTo, byteOrderMark: options.DecimalComma);
            return;
        }

        if (options.DecimalComma)
        {
            workspace.Warn("--decimal-comma is not used: a workbook's numbers are shown as the reader's computer prefers.");
        }

        var summaries = Summaries();
        Sheet[] sheets =
        [
            new("Summary", SummaryTable.Of(summaries), DbFormat: "0.00"),
            new("Results", Results(summaries)),
            new("Readings", Readings(areLabelled: true)),
        ];
        workspace.WriteBytes(name, stream => WorkbookOutput.Write(stream, sheets));
    }

    List<SessionSummary> Summaries() => sessions.ConvertAll(session => session.Summarise() with { Name = NameOf(session) });

    static OutputTable Results(List<SessionSummary> summaries) =>
        OutputTable.Of(summaries.SelectMany(summary => summary.Results.Rows.Select(row => row with { Session = summary.Name })));

    /// <param name="areLabelled">Whether each row also names its session and its device.</param>
    OutputTable Readings(bool areLabelled)
    {
        var tables = sessions.ConvertAll(session =>
            ReadingsTable.Of(session.Record, session.Simulated).WithoutStandIns(session.Journal.Header.Source));
        if (!areLabelled)
        {
            return tables[0];
        }

        var rows = sessions.Zip(tables, (session, table) => Labelled(table.Rows, NameOf(session), session.Journal.Header.Plan.Device));
        return new([.. tables[0].Columns, "session", "device"], rows.SelectMany(part => part));
    }

    static IEnumerable<object?[]> Labelled(IEnumerable<object?[]> rows, string session, string? device) =>
        rows.Select(object?[] (cells) => [.. cells, session, device]);

    /// <summary>Sessions whose folders have the same name are told apart by their paths.</summary>
    string NameOf(StoredSession session)
    {
        if (byName[FolderNameOf(session)].Count() == 1)
        {
            return FolderNameOf(session);
        }

        var isRenamed = Path.GetFileName(session.JournalPath) != Journal.FileName;
        return workspace.Shorten(isRenamed ? session.JournalPath : Path.GetDirectoryName(session.JournalPath) ?? "");
    }

    static string FolderNameOf(StoredSession session) => Path.GetFileName(Path.GetDirectoryName(session.JournalPath)) ?? "";
}
