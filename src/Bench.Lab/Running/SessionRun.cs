using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>One run on the rack, new or resumed: connects, measures the plan, and closes the session's record.</summary>
internal sealed class SessionRun : IDisposable
{
    readonly Workspace workspace;
    readonly RackConnector connector;
    readonly OpenSession session;
    readonly Action<RunProgress>? onProgress;
    readonly SessionRecorder recorder;
    readonly ResultFiles files;
    readonly ProgressTracker tracker;
    readonly Lock gate = new();
    IReadOnlyList<InstrumentInfo> instruments;

    public SessionRun(Workspace workspace, RackConnector connector, OpenSession session, Action<RunProgress>? onProgress)
    {
        this.workspace = workspace;
        this.connector = connector;
        this.session = session;
        this.onProgress = onProgress;
        instruments = session.EarlierInstruments;
        tracker = new(session.Header.Plan, Method);
        files = new(workspace, session, updatesAtOnce: connector.RunsInRealTime);
        recorder = new(workspace, session, connector.Settings.Serilog, connector.Now);
    }

    MethodSettings Method => connector.Settings.Method();

    /// <summary>Whatever stops the run, its finished points are analysed and written.</summary>
    public async Task<RunOutcome> RunAsync(CancellationToken ct)
    {
        using var awake = new KeepAwake();
        recorder.BeginRun(connector.Settings);
        var (state, stoppedBy) = await MeasureAsync(ct);
        var summary = Summarise(state);
        recorder.EndRun(summary);
        if (session.Journal.Failure is { } failure && stoppedBy is null)
        {
            workspace.Error($"The end of the journal could not be written: {failure.Message}");
        }

        // If a lost journal could not be put back, its folder may belong to another run by now.
        var filesWritten = !session.Journal.IsLost && files.TryWrite(summary);
        return new(stoppedBy ?? StatusOfCompleteRun(summary, filesWritten), summary, session.Folder.Path)
        {
            FurtherWarnings = [.. summary.Results.Warnings.Where(warning => !recorder.HasLogged(warning))],
        };
    }

    public void Dispose() => recorder.Dispose();

    async Task<(SessionState State, RunStatus? StoppedBy)> MeasureAsync(CancellationToken ct)
    {
        try
        {
            recorder.ThrowIfJournalFailed();
            await using var rack = await connector.ConnectAsync(AddNotice, recorder.Append, ct);
            await IdentifyAsync(rack);
            var runner = new Runner(rack, Method, workspace.Procedures)
            {
                Observer = Observe,
                Record = session.Record,
                Now = connector.Now,
            };
            var results = await runner.RunAsync(session.Header.Plan, ct);

            // The plan may have ended, but a fault that cost a point and still lasts has stopped this run as surely as any other.
            var faultLasts = results.SafetyErrors.Count > 0 && results.Rows.Any(row => row.Status == PointStatus.Failed);
            return faultLasts ? (SessionState.Failed, RunStatus.MeasurementFailed) : (SessionState.Complete, null);
        }
        catch (OperationCanceledException) when (ct.IsCancellationRequested)
        {
            return (SessionState.Interrupted, RunStatus.Interrupted);
        }
        catch (BenchException error)
        {
            AddNotice(NoticeKind.Error, error.Message);
            return (SessionState.Failed, error is InputException ? RunStatus.BadInput : RunStatus.MeasurementFailed);
        }
    }

    async Task IdentifyAsync(IRack rack)
    {
        IReadOnlyList<InstrumentInfo> found = [.. rack.Instruments.Select(instrument => instrument.Info)];
        var refusal = HardwareRequirement.Refusal(connector.Settings, found)
            ?? ResumeChecks.DifferentInstrument(session.EarlierInstruments, found);
        if (refusal is not null)
        {
            await rack.MakeSafeAsync();
            throw refusal;
        }

        instruments = found;
        recorder.Append(new RackFound(connector.Now(), found));
    }

    void AddNotice(NoticeKind kind, string text)
    {
        lock (gate)
        {
            var notice = new Notice(connector.Now(), kind, text);
            recorder.Append(notice);
            session.Record.Add(notice);
        }
    }

    void Observe(Observation observation)
    {
        recorder.Append(observation);

        // A notice can come while the rack is being made safe, which nothing may stop.
        if (observation is Notice)
        {
            return;
        }

        recorder.ThrowIfJournalFailed();
        onProgress?.Invoke(tracker.Observe(observation));
        if (observation is SearchStarted)
        {
            files.UpdateIfDue(() => Summarise(SessionState.Running));
        }
    }

    RunStatus StatusOfCompleteRun(SessionSummary summary, bool filesWritten)
    {
        if (!filesWritten || session.Journal.Failure is not null)
        {
            return RunStatus.BadInput;
        }

        return recorder.HasLoggedAnError ? RunStatus.MeasurementFailed : RunStatuses.Of(summary.Results);
    }

    SessionSummary Summarise(SessionState state) =>
        StoredSession.Summarise(session.Folder.Path, session.Header, state, instruments, Method, session.Record);
}
