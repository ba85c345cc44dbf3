using Bench.Sessions;
using Bench.Streams;

namespace Bench.Lab;

/// <summary>Continues a session with the plan and the settings in its journal.</summary>
internal static class ResumedRun
{
    public static async Task<RunOutcome> RunAsync(Workspace workspace, string session, ResumeOptions options, CancellationToken ct)
    {
        var journalPath = SessionFinder.JournalOf(workspace, session);
        using var folder = SessionFolder.Reopen(journalPath);
        var stored = StoredSession.Open(workspace, journalPath);
        if (stored.Journal.Header.Source is { } source)
        {
            throw new InputException(
                $"{session} was made from the readings in {PlainText.Clean(source.File)}, so it has no rack to resume on.",
                "Add readings to that file, and give it to 'bench analyse' with another folder after --out.");
        }

        var lastConnected = stored.Journal.Runs.LastOrDefault(run => run.Instruments.Count > 0);
        var flatSettings = lastConnected?.Began.Settings ?? stored.Journal.Header.Settings;
        var values = flatSettings.Select(pair => new FlatValue(pair.Key, pair.Value, stored.JournalPath));
        var settings = SettingsLoader.Load(workspace, options.Overrides, SettingsLayer.OfValues(values, stored.JournalPath));
        var recorded = Binder.FromFlat<BenchSettings>(flatSettings, stored.JournalPath);
        ResumeChecks.CheckMethod(recorded, settings, stored);

        var summary = stored.Summarise();
        var status = RunStatuses.Of(summary.Results);
        if (summary.State == SessionState.Complete && status != RunStatus.MeasurementFailed)
        {
            folder.WriteFiles(summary, stored.Record).ForEach(workspace.Warn);
            return new(status, summary, folder.Path) { WasAlreadyComplete = true };
        }

        KnownProcedures.CheckSessionCanRun(workspace, stored.Journal.Header.Plan);
        var rack = StreamRack.ForResume(
            recorded.Rack,
            RackConnector.WithProfiles(workspace, settings.Rack),
            present: () => RackConnector.WithProfiles(workspace, workspace.LoadSettings(options.Overrides).Rack));
        var connector = new RackConnector(workspace, settings with { Rack = rack }, stored.Journal.TimeS);
        HardwareRequirement.Check(workspace, connector.Settings);
        ResumeChecks.CheckRackSettings(recorded.Rack, connector.Settings.Rack, stored.Record);
        ResumeChecks.CheckCriterion(recorded, await connector.DefaultCriterionAsync(), stored);

        var current = stored.InCurrentFormat();
        using var journal = JournalWriter.Continue(current.JournalPath, current.Journal.WholeLength, durable: connector.RunsInRealTime);
        var open = new OpenSession(folder, journal, current.Journal.Header, current.Record, current.Journal.Instruments);
        using var run = new SessionRun(workspace, connector, open, options.OnProgress);
        options.OnConnecting?.Invoke();
        return await run.RunAsync(ct);
    }
}
