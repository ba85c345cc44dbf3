using System.Text.Json.Nodes;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>Gives results to a person or to a script. <c>run</c>, <c>resume</c>, <c>replay</c> and <c>analyse</c> all end here.</summary>
internal static class ResultsOutput
{
    /// <param name="terminal">Where.</param>
    /// <param name="session">What.</param>
    /// <param name="json">One JSON object on standard output, and nothing else there.</param>
    /// <param name="summary">The command's own keys for the JSON summary.</param>
    /// <param name="warnings">The warnings to show; by default all that the results have.</param>
    public static void Write(
        Terminal terminal, SessionSummary session, bool json, JsonObject summary, IReadOnlyList<string>? warnings = null)
    {
        if (json)
        {
            SummaryJson.Fill(summary, session);
            terminal.Json("results", OutputTable.Of(session.Results.Rows), summary);
        }
        else
        {
            ResultsView.Write(terminal, session);
        }

        foreach (var warning in warnings ?? session.Results.Warnings)
        {
            terminal.Warning(warning);
        }

        foreach (var notes in session.Results.FailedRows().GroupBy(row => (row.Status, row.Note)))
        {
            var points = string.Join(", ", notes.Select(row => Numbers.Format(row.Point)));
            terminal.Error($"{(notes.Count() > 1 ? "points" : "point")} {points}: {notes.Key.Status.Keyword()}. {notes.Key.Note}");
        }
    }
}
