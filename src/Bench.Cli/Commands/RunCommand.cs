using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench run</c>: measures.</summary>
internal static class RunCommand
{
    static readonly SettingFlag[] Flags =
    [
        SettingFlag.Mode,
        new("--search", "Search:Method", "step|adaptive", "Steps of 0.1 dB (the default), or the faster adaptive search"),
        new("--gate", "Search:Gate", "TIME", "How long the step search counts at each setting (1s)"),
        new("--uncertainty", "Search:UncertaintyDb", "DB", "The adaptive search's target, in dB of END at 95 % (0.05)"),
        SettingFlag.CnRef,
        SettingFlag.Isi,
        new("--seed", "Simulator:Seed", "N", "Makes a simulated run repeatable"),
    ];

    public static Command Create(Host host)
    {
        var command = new Command("run", "Measure: run a procedure or a plan, and record a session");
        var plan = new PlanOptions(command);
        var settings = new SettingsOptions(command, Flags);
        var folder = new Option<string>("--out") { HelpName = "DIR", Description = "The session's folder; by default a new one under sessions/" };
        var dryRun = new Option<bool>("--dry-run") { Description = "List the points and estimate the rack time; send nothing" };
        var json = CommandExtensions.JsonOption();
        Array.ForEach([folder, dryRun, json], (Option option) => command.Options.Add(option));
        return command
            .WithExample("bench run end", "bench run end --echo 9.87us:-10dB --search adaptive --max-end 3dB", "bench run paper --dry-run")
            .Runs(async (parsed, ct) =>
            {
                var loaded = settings.Load(parsed, host);
                var wanted = plan.Read(parsed, host, loaded.Signal.ToSignal());
                if (parsed.GetValue(dryRun))
                {
                    DryRunView.Write(host.Terminal, wanted, loaded.Method(), parsed.GetValue(json));
                    return ExitCode.Done;
                }

                var wiring = new RackWiring(host, loaded);
                using var session = SessionFolder.Create(host, parsed.GetValue(folder), wanted.Name, TimeProvider.System.GetLocalNow());
                using var run = LiveRun.Start(host, session, wanted, wiring);
                return await run.RunAsync(parsed.GetValue(json), ct);
            });
    }
}
