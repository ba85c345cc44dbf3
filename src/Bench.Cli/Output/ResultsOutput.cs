using System.Text.Json.Nodes;
using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>Gives results to a person or to a script. <c>run</c>, <c>resume</c>, <c>replay</c> and <c>analyse</c> all end here.</summary>
internal static class ResultsOutput
{
    /// <param name="terminal">Where.</param>
    /// <param name="session">What.</param>
    /// <param name="json">One JSON object on standard output, and nothing else there.</param>
    /// <param name="summary">The command's own keys for the JSON summary.</param>
    /// <param name="alreadySaid">Notices that were shown as they happened.</param>
    public static void Write(
        Terminal terminal, SessionSummary session, bool json, JsonObject summary, IReadOnlySet<string>? alreadySaid = null)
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

        foreach (var warning in session.Results.Warnings.Where(text => alreadySaid?.Contains(text) != true))
        {
            terminal.Warning(warning);
        }

        foreach (var notes in session.Results.Rows.Where(row => !row.Status.IsResult()).GroupBy(row => (row.Status, row.Note)))
        {
            var points = string.Join(", ", notes.Select(row => Numbers.Format(row.Point)));
            terminal.Error($"{(notes.Count() > 1 ? "points" : "point")} {points}: {notes.Key.Status.Keyword()}. {notes.Key.Note}");
        }
    }

    /// <summary>A point that could not be measured outranks a limit that was not passed.</summary>
    public static ExitCode ExitCodeOf(RunResults results) =>
        results.Rows.Any(row => !row.Status.IsResult()) ? ExitCode.MeasurementFailed
        : results.Verdict is null or Verdict.Pass ? ExitCode.Done
        : ExitCode.LimitNotPassed;
}
