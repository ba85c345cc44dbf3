using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>Starts a session: makes its folder and its journal, and then measures.</summary>
internal static class NewRun
{
    public static async Task<RunOutcome> RunAsync(
        Workspace workspace, Plan plan, BenchSettings settings, RunOptions options, CancellationToken ct)
    {
        // What is refused here leaves no folder behind.
        new PlanChecks(KnownProcedures.Of(workspace)).Check(plan);
        PlanChecks.CheckModel(plan, settings.Model);
        var connector = new RackConnector(workspace, settings);
        HardwareRequirement.Check(workspace, settings);
        var flatSettings = FlatKeys.Of(connector.Settings);

        // Settings that a program made have not been checked, and a journal with a value out of range could not be opened.
        _ = Binder.FromFlat<BenchSettings>(flatSettings, "the settings");

        var started = TimeProvider.System.GetLocalNow();
        SessionReport.WarnOfCalibration(workspace, settings.Report, started);
        var header = new SessionHeader(SessionHeader.CurrentFormat, Software.Version, started, plan, flatSettings);
        using var folder = SessionFolder.Create(workspace, options.Folder, plan, started);
        using var journal = JournalWriter.Create(folder.PathOf(Journal.FileName), durable: connector.RunsInRealTime);
        journal.Append(header);
        using var run = new SessionRun(workspace, connector, new(folder, journal, header, new([]), []), options.OnProgress);
        options.OnConnecting?.Invoke();
        return await run.RunAsync(ct);
    }
}
