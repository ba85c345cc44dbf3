namespace Bench.Lab;

/// <summary>Keeps a session's tables and report up to date while it is measured.</summary>
/// <param name="workspace">Receives the warnings, each once.</param>
/// <param name="session">The session.</param>
/// <param name="updatesAtOnce">Whether the first update is due now. A simulated run is usually over before it needs one.</param>
internal sealed class ResultFiles(Workspace workspace, OpenSession session, bool updatesAtOnce)
{
    // The pause after an update is this many times its duration, so that a long session does not spend its time on its own report.
    const int PauseFactor = 20;

    static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(2);
    static readonly TimeProvider WallClock = TimeProvider.System;

    readonly HashSet<string> warnings = [];
    DateTimeOffset nextUpdate = WallClock.GetUtcNow() + (updatesAtOnce ? TimeSpan.Zero : ShortestPause);

    public void UpdateIfDue(Func<SessionSummary> summarise)
    {
        var start = WallClock.GetUtcNow();
        if (start >= nextUpdate)
        {
            TryWrite(summarise());
            nextUpdate = start + ShortestPause + (PauseFactor * (WallClock.GetUtcNow() - start));
        }
    }

    public bool TryWrite(SessionSummary summary)
    {
        try
        {
            session.Folder.WriteFiles(summary, session.Record).ForEach(WarnOnce);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            WarnOnce($"The tables and the report could not be written: {error.Message} "
                + "'bench export' and 'bench report' make them from the journal.");
            return false;
        }
    }

    void WarnOnce(string text)
    {
        if (warnings.Add(text))
        {
            workspace.Warn(text);
        }
    }
}
