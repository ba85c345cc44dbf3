using Bench.Sessions;

namespace Bench.Lab;

/// <summary>A session's results or readings as CSV.</summary>
internal sealed class SessionExport
{
    readonly Workspace workspace;
    readonly ExportOptions options;
    readonly OutputTable table;

    public SessionExport(Workspace workspace, string session, ExportOptions options)
    {
        this.workspace = workspace;
        this.options = options;
        var stored = StoredSession.Open(workspace, session);
        table = options.Table == SessionTable.Readings
            ? ReadingsTable.Of(stored.Record, stored.Simulated)
            : OutputTable.Of(stored.Summarise().Results.Rows);
        if (stored.Journal.State != SessionState.Complete)
        {
            workspace.Warn($"The session is not complete ({stored.Journal.State.Keyword()}): only what was measured is exported.");
        }
    }

    public void WriteTo(TextWriter writer) => CsvOutput.Write(table, writer, options.DecimalComma);

    // Excel needs the byte order mark to read a file as UTF-8. A script is better off without it.
    public void WriteFile(string name) => workspace.WriteFile(name, WriteTo, byteOrderMark: options.DecimalComma);
}
