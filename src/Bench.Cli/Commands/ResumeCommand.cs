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
        var changes = new SettingsOptions(command, SettingFlag.RequireHardware);
        return command
            .WithExample("bench resume last", "bench resume night --set Rack:Receiver:Timeout=10s")
            .Runs((parsed, ct) => RunView.ShowAsync(host, parsed.GetValue(json), progress =>
            {
                var options = new ResumeOptions
                {
                    Overrides = changes.Read(parsed),
                    OnConnecting = progress.Begin,
                    OnProgress = progress.Update,
                };
                return host.Workspace.ResumeAsync(parsed.GetRequiredValue(session), options, ct);
            }));
    }
}
