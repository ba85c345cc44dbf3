using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary>One sitting at the rack, for <c>run</c> and <c>resume</c> alike: measures, and keeps the session's files as it goes.</summary>
internal sealed class LiveRun : IDisposable
{
    static readonly TimeSpan LeastBetweenRewrites = TimeSpan.FromSeconds(2);
    static readonly TimeProvider WallClock = TimeProvider.System;

    readonly Host host;
    readonly SessionFolder folder;
    readonly SessionHeader header;
    readonly BenchSettings settings;
    readonly Journal? earlier;
    readonly RunRecord record;
    readonly RackWiring wiring;
    readonly JournalWriter journal;
    readonly ProgressView progress;
    readonly Lock gate = new();
    readonly HashSet<string> said = [];
    IReadOnlyList<InstrumentInfo> instruments;
    RunLog log;
    DateTimeOffset nextRewrite;
    bool sawError;

    LiveRun(Host host, SessionFolder folder, SessionHeader header, RackWiring wiring, JournalWriter journal, StoredSession? earlier)
    {
        (this.host, this.folder, this.header, this.wiring, this.journal) = (host, folder, header, wiring, journal);
        this.earlier = earlier?.Journal;
        (settings, record, instruments) = (wiring.Settings, earlier?.Record ?? new([]), earlier?.Journal.Instruments ?? []);
        progress = new(host.Terminal, header.Plan, settings.Method(), WallClock);
        log = OpenLog();
        journal.ReclaimFolder = folder.Reclaim;
        nextRewrite = WallClock.GetUtcNow() + (wiring.RunsInRealTime ? TimeSpan.Zero : LeastBetweenRewrites);
    }

    public static LiveRun Start(Host host, SessionFolder folder, Plan plan, RackWiring wiring)
    {
        var header = new SessionHeader(
            SessionHeader.CurrentFormat, Software.Version, WallClock.GetLocalNow(), plan, FlatKeys.Of(wiring.Settings));
        var journal = JournalWriter.Create(folder.PathOf(Journal.FileName), durable: wiring.RunsInRealTime);
        journal.Append(header);
        return new(host, folder, header, wiring, journal, null);
    }

    public static LiveRun Resume(Host host, SessionFolder folder, StoredSession session, RackWiring wiring) => new(
        host, folder, session.Journal.Header, wiring,
        JournalWriter.Continue(session.JournalPath, session.Journal.WholeLength, durable: wiring.RunsInRealTime), session);

    /// <summary>Whatever stops the run, its finished points are worked out, written and shown.</summary>
    public async Task<ExitCode> RunAsync(bool json, CancellationToken ct)
    {
        var flat = FlatKeys.Of(settings);
        var changedSettings = flat.SequenceEqual(header.Settings) ? null : flat;
        Append(new SittingBegan(wiring.Now(), WallClock.GetLocalNow(), Software.Version, changedSettings));
        var (state, stopCode) = await MeasureAsync(ct);
        progress.Clear();

        var summary = Summarise(state);
        foreach (var row in JsonOutput.Rows(OutputTable.Of(summary.Results.Rows)).EnumerateArray())
        {
            Append(new RecordedResult(row));
        }

        Append(new SittingEnded(wiring.Now(), state));
        if (journal.Failure is { } failure && stopCode is null)
        {
            Say($"error: The end of the journal could not be written: {failure.Message}");
        }

        // The folder of a journal that could not be put back may be another run's by now.
        var written = !journal.IsLost && TryWriteFiles(summary) && journal.Failure is null;
        var where = host.Shorten(folder.Path);

        // With nothing measured, the error is best left as the last thing on the screen.
        if (json || summary.Results.Rows.Count > 0)
        {
            ResultsOutput.Write(host.Terminal, summary, json, new() { ["session"] = folder.Path }, alreadySaid: said);
        }

        if (!json && summary.Results.Rows.Count > 0)
        {
            host.Terminal.Line($"Session: {where}  (report.html, results.csv, readings.csv)");
        }

        if (summary.Results.Rows.Count > 0 ? state != SessionState.Complete : state == SessionState.Interrupted)
        {
            host.Terminal.Note($"To go on: bench resume {Host.AsArgument(where)}");
        }
        else if (summary.Results.Rows.Any(row => !row.Status.IsResult()))
        {
            host.Terminal.Note($"To try the points with no figure again: bench resume {Host.AsArgument(where)}");
        }

        var codeOfResults = sawError ? ExitCode.MeasurementFailed : ResultsOutput.ExitCodeOf(summary.Results);
        return stopCode ?? (written ? codeOfResults : ExitCode.BadInput);
    }

    public void Dispose()
    {
        journal.Dispose();
        log.Dispose();
    }

    async Task<(SessionState State, ExitCode? Code)> MeasureAsync(CancellationToken ct)
    {
        try
        {
            ThrowIfJournalFailed();
            await using var rack = await wiring.ConnectAsync(Notice, Append, ct);
            IReadOnlyList<InstrumentInfo> found = [.. rack.Instruments.Select(instrument => instrument.Info)];
            if (SameRack.Difference(earlier?.Instruments ?? [], found) is { } difference)
            {
                await rack.MakeSafeAsync();
                throw difference;
            }

            Append(new RackFound(wiring.Now(), instruments = found));
            await new Runner(rack, settings.Method()) { Observer = Observe, Record = record, Now = wiring.Now }.RunAsync(header.Plan, ct);
            return (SessionState.Complete, null);
        }
        catch (OperationCanceledException) when (ct.IsCancellationRequested)
        {
            Say("Interrupted.");
            return (SessionState.Interrupted, ExitCode.Interrupted);
        }
        catch (BenchException error)
        {
            Notice(NoticeKind.Error, error.Message);
            return (SessionState.Failed, error is InputException ? ExitCode.BadInput : ExitCode.MeasurementFailed);
        }
    }

    void Append(object entry)
    {
        journal.Append(entry);
        log.Write(entry);
        if (journal.TakeWarning() is { } warning)
        {
            // The log may have gone with the journal.
            log.Dispose();
            log = OpenLog();
            log.Write(new Notice(wiring.Now(), NoticeKind.Warning, warning));
        }
    }

    RunLog OpenLog() => new(folder.PathOf("bench.log"), settings.Serilog, Say);

    void Notice(NoticeKind kind, string text)
    {
        lock (gate)
        {
            var notice = new Notice(wiring.Now(), kind, text);
            Observe(notice);
            record.Add(notice);
        }
    }

    void Observe(Observation observation)
    {
        Append(observation);
        if (observation is Notice notice)
        {
            said.Add(notice.Text);
            sawError |= notice.Kind == NoticeKind.Error;
            return;
        }

        ThrowIfJournalFailed();
        progress.Observe(observation);

        // Between searches, and seldom enough that a long session does not spend its time on its own report.
        if (observation is SearchStarted && WallClock.GetUtcNow() is var start && start >= nextRewrite)
        {
            TryWriteFiles(Summarise(SessionState.Running));
            nextRewrite = start + LeastBetweenRewrites + (20 * (WallClock.GetUtcNow() - start));
        }
    }

    void ThrowIfJournalFailed()
    {
        if (journal.Failure is { } failure)
        {
            throw new InputException(
                $"The journal cannot be written, so the run is stopped: {failure.Message}",
                "Check the folder and the room on its disk, and go on with 'bench resume'.",
                failure);
        }
    }

    SessionSummary Summarise(SessionState state) =>
        StoredSession.Summarise(folder.Path, header, state, instruments, settings.Method(), record);

    bool TryWriteFiles(SessionSummary summary)
    {
        try
        {
            folder.WriteFiles(summary, record).ForEach(SayOnce);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            SayOnce($"The tables and the report could not be written: {error.Message} "
                + "'bench export' and 'bench report' make them from the journal.");
            return false;
        }

        void SayOnce(string text)
        {
            if (said.Add(text))
            {
                Say($"warning: {text}");
            }
        }
    }

    void Say(string text)
    {
        progress.Clear();
        host.Terminal.Note(text);
    }
}
