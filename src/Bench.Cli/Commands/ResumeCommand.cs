using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench resume</c>: finishes a session, with the plan and the settings in its journal.</summary>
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
            .Runs((parsed, ct) => RunView.ShowAsync(host, parsed.GetValue(json), (workspace, onProgress) =>
            {
                var options = new ResumeOptions { Overrides = changes.Read(parsed), OnProgress = onProgress };
                return workspace.ResumeAsync(parsed.GetRequiredValue(session), options, ct);
            }));
    }
}
