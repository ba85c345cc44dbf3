using Bench.Sessions;

namespace Bench.Lab;

/// <summary>Writes each entry of a run to the journal and to the log, and follows a journal that was lost and put back.</summary>
internal sealed class SessionRecorder : IDisposable
{
    readonly Workspace workspace;
    readonly OpenSession session;
    readonly LogSettings logSettings;
    readonly Func<double> now;
    readonly HashSet<string> notices = [];
    RunLog log;

    public SessionRecorder(Workspace workspace, OpenSession session, LogSettings logSettings, Func<double> now)
    {
        this.workspace = workspace;
        this.session = session;
        this.logSettings = logSettings;
        this.now = now;
        log = OpenLog();
        session.Journal.ReclaimFolder = session.Folder.Reclaim;
    }

    public bool HasLoggedAnError { get; private set; }

    public bool HasLogged(string notice) => notices.Contains(notice);

    /// <summary>The run's settings are recorded only if they differ from the header's.</summary>
    public void BeginRun(BenchSettings settings)
    {
        var flat = FlatKeys.Of(settings);
        var changed = flat.SequenceEqual(session.Header.Settings) ? null : flat;
        Append(new RunStartEntry(now(), TimeProvider.System.GetLocalNow(), Software.Version, changed));
    }

    /// <summary>Records the results, against which a replay checks itself.</summary>
    public void EndRun(SessionSummary summary)
    {
        foreach (var row in JsonOutput.Rows(OutputTable.Of(summary.Results.Rows)).EnumerateArray())
        {
            Append(new RecordedResult(row));
        }

        Append(new RunEndEntry(now(), summary.State));
    }

    public void Append(object entry)
    {
        session.Journal.Append(entry);
        log.Write(entry);
        if (entry is Notice notice)
        {
            notices.Add(notice.Text);
            HasLoggedAnError |= notice.Kind == NoticeKind.Error;
        }

        if (session.Journal.TakeWarning() is { } wasPutBack)
        {
            // The log may have been lost with the journal.
            log.Dispose();
            log = OpenLog();
            log.Write(new Notice(now(), NoticeKind.Warning, wasPutBack));
        }
    }

    public void ThrowIfJournalFailed()
    {
        if (session.Journal.Failure is { } failure)
        {
            throw new InputException(
                $"The journal cannot be written, so the run is stopped: {failure.Message}",
                "Check the folder and the free space on its disk, and continue with 'bench resume'.",
                failure);
        }
    }

    public void Dispose() => log.Dispose();

    RunLog OpenLog() => new(session.Folder.PathOf("bench.log"), logSettings, workspace.OnMessage);
}
