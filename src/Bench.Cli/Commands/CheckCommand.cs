using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench check</c>: connects to each instrument, and then tests the signal path.</summary>
internal static class CheckCommand
{
    public static Command Create(Host host)
    {
        var noRf = Options.Switch("--no-rf", "Connect to the instruments, but leave RF off and do not test the signal path");
        var json = Options.Json();
        var command = new Command("check", "Test each instrument and the signal path. It presets the instruments, as a run does")
        {
            noRf, json,
        };
        var settings = new SettingsOptions(command, SettingFlag.Mode, SettingFlag.Criterion);
        return command
            .WithExample("bench check", "bench check --config rack.json --no-rf")
            .Runs(async (parsed, ct) =>
            {
                var loaded = settings.Load(parsed, host);
                var view = new CheckView(host.Terminal);
                var options = new CheckOptions { NoRf = parsed.GetValue(noRf), OnStep = parsed.GetValue(json) ? null : view.ShowStep };
                host.Terminal.ShowActivity("Connecting to the instruments");
                var outcome = await host.Workspace.CheckAsync(loaded, options, ct);
                if (parsed.GetValue(json))
                {
                    host.Terminal.Json(CheckView.ToJson(outcome));
                }
                else
                {
                    view.ShowConclusion(outcome, options.NoRf, host.Workspace.IsSimulated(loaded));
                }

                return outcome.Passed ? ExitCode.Done : ExitCode.MeasurementFailed;
            });
    }
}
