using System.Globalization;
using Bench.Reports;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>The list of sessions, as a table or as JSON.</summary>
internal static class SessionsView
{
    static readonly string[] JsonColumns =
    [
        "session", "folder", "started", "device", "notes", "plan", "state", "simulated", "verdict", "limit_on", "limit_db", "margin_db",
    ];

    public static void Write(Host host, string? folder, bool json)
    {
        var terminal = host.Terminal;
        var sessions = host.Workspace.ListSessions(folder);
        if (json)
        {
            terminal.Json("sessions", new(JsonColumns, sessions.Select(JsonCells)), new() { ["sessions"] = sessions.Count });
            return;
        }

        if (sessions.Count == 0)
        {
            terminal.Line($"There is no session in {folder ?? "this folder"}, or up to two levels below it.");
            return;
        }

        Column<ListedSession>[] columns =
        [
            new("Session", session => PlainText.Clean(host.Workspace.Shorten(session.Folder))) { IsText = true },
            new("Started", session => session.Started.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture)) { IsText = true },
            new("Device", session => PlainText.Clean(session.Plan.Device ?? "")) { IsText = true },
            new("Plan", session => PlainText.Clean(session.Plan.Name)) { IsText = true },
            new("State", session => session.State.Keyword() + (session.Simulated ? "*" : "")) { IsText = true },
            new("Verdict", session => session.Verdict?.Keyword()) { IsText = true },
            new("Limit dB", session => session.Limit?.Requirement()),
            new("Margin dB", session => LimitText.Margin(session.Limit?.MarginDb)),
        ];
        terminal.Table(columns, sessions);
        terminal.Line();
        var simulated = sessions.Any(session => session.Simulated) ? " * marks a SIMULATED rack." : "";
        terminal.Line($"{Show.Count(sessions.Count, "session")}, the newest last.{simulated}");
    }

    static object?[] JsonCells(ListedSession session) =>
    [
        Path.GetFileName(session.Folder), session.Folder, OutputTable.Time(session.Started), session.Plan.Device, session.Plan.Notes,
        session.Plan.Name, session.State.Keyword(), session.Simulated, session.Verdict?.Keyword(),
        session.Limit?.Quantity.Keyword(), session.Limit?.LimitDb, OutputTable.Figure(session.Limit?.MarginDb),
    ];
}
