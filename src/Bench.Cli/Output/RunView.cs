namespace Bench.Cli;

/// <summary>What <c>run</c> and <c>resume</c> show: the progress, the results, and how to continue.</summary>
internal static class RunView
{
    /// <param name="host">The terminal and the workspace.</param>
    /// <param name="json">One JSON object on standard output, and nothing else there.</param>
    /// <param name="measure">Runs or resumes, and reports its progress.</param>
    public static async Task<ExitCode> ShowAsync(Host host, bool json, Func<ProgressView, Task<RunOutcome>> measure)
    {
        var terminal = host.Terminal;
        var progress = new ProgressView(terminal, TimeProvider.System);
        var outcome = await measure(progress);
        if (outcome.WasAlreadyComplete)
        {
            terminal.Note("The session is complete: there is nothing to resume.");
        }
        else if (outcome.Status == RunStatus.Interrupted)
        {
            terminal.Note("Interrupted.");
        }

        // With nothing measured, the error is best left as the last thing on the screen.
        var hasRows = outcome.Session.Results.Rows.Count > 0;
        if (json || hasRows)
        {
            ResultsOutput.Write(terminal, outcome.Session, json, new() { ["session"] = outcome.Folder }, outcome.FurtherWarnings);
        }

        var folder = host.Workspace.Shorten(outcome.Folder);
        if (!json && hasRows && !outcome.WasAlreadyComplete)
        {
            NameSession(terminal, folder);
        }

        SuggestResume(terminal, outcome.Session, folder);
        return outcome.Status.ToExitCode();
    }

    public static void NameSession(Terminal terminal, string folder) =>
        terminal.Line($"Session: {folder}  (report.html,\u00A0results.csv,\u00A0readings.csv)");

    static void SuggestResume(Terminal terminal, SessionSummary session, string folder)
    {
        var failedPartWay = session.State == SessionState.Failed && session.Results.Rows.Count > 0;
        if (session.State == SessionState.Interrupted || failedPartWay)
        {
            terminal.Note($"To continue: bench resume {Messages.AsArgument(folder)}");
        }
        else if (session.Results.FailedRows().Any())
        {
            terminal.Note($"To try the points with no figure again: bench resume {Messages.AsArgument(folder)}");
        }
    }
}
