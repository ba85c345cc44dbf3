using System.CommandLine;
using Bench.Streams;

namespace Bench.Cli;

/// <summary><c>bench resume</c>: finishes a session, with the plan and the settings that its journal holds.</summary>
internal static class ResumeCommand
{
    public static Command Create(Host host)
    {
        var session = Options.Session();
        var json = Options.Json();
        var command = new Command("resume", "Finish an interrupted session, and try its failed points again") { session, json };
        var changes = new SettingsOptions(command);
        return command
            .WithExample("bench resume sessions/20261221-180000-paper", "bench resume night --set Rack:Receiver:Timeout=10s")
            .Runs(async (parsed, ct) =>
            {
                using var folder = SessionFolder.Reopen(SessionFolder.JournalOf(host, parsed.GetRequiredValue(session)));
                var stored = StoredSession.Open(host, parsed.GetRequiredValue(session));
                var lastAtRack = stored.Journal.Sittings.LastOrDefault(sitting => sitting.Instruments.Count > 0);
                var before = lastAtRack?.Began.Settings ?? stored.Journal.Header.Settings;
                var values = before.Select(pair => new FlatValue(pair.Key, pair.Value, stored.JournalPath));
                var settings = changes.Load(parsed, host, SettingsLayer.OfValues(values, stored.JournalPath));
                var recorded = Binder.FromFlat<BenchSettings>(before, stored.JournalPath);
                SameMeasurement.CheckMethod(recorded, settings, stored);

                var summary = stored.Summarise();
                var code = ResultsOutput.ExitCodeOf(summary.Results);
                if (summary.State == SessionState.Complete && code != ExitCode.MeasurementFailed)
                {
                    host.Terminal.Note("The session is complete: there is nothing to resume.");
                    folder.WriteFiles(summary, stored.Record).ForEach(host.Terminal.Warning);
                    ResultsOutput.Write(host.Terminal, summary, parsed.GetValue(json), new() { ["session"] = folder.Path });
                    return code;
                }

                var rack = StreamRack.ForResume(
                    recorded.Rack,
                    RackWiring.WithProfiles(host, settings.Rack),
                    present: () => RackWiring.WithProfiles(host, changes.Load(parsed, host).Rack));
                var wiring = new RackWiring(host, settings with { Rack = rack }, stored.Journal.TimeS);
                SameMeasurement.CheckRack(recorded.Rack, wiring.Settings.Rack, stored.Record);
                await using (var unconnected = new RackWiring(host, wiring.Settings).Unconnected())
                {
                    var criterion = settings.Search.Criterion ?? Criterion.DefaultFor(unconnected.Receiver.Outputs);
                    SameMeasurement.CheckCriterion(recorded, criterion, stored);
                }

                using var run = LiveRun.Resume(host, folder, stored.InCurrentFormat(), wiring);
                return await run.RunAsync(parsed.GetValue(json), ct);
            });
    }
}
