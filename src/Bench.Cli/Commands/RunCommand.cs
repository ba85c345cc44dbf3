using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench run</c>: measures.</summary>
internal static class RunCommand
{
    static readonly SettingFlag Gate =
        new("--gate", "Search:Gate", "TIME", "How long the step search counts at each setting; by default 1s");
    static readonly SettingFlag Uncertainty =
        new("--uncertainty", "Search:UncertaintyDb", "DB", "The adaptive search's 95 % target; by default 0.05dB");
    static readonly SettingFlag Level =
        new("--level", "Signal:LevelDbm", "LEVEL", "The modulator's level: -40dBm (the default), 60dBuV across 50 Ω, or 60dBuV@75ohm");
    static readonly SettingFlag Seed = new("--seed", "Simulator:Seed", "N", "Makes a simulated run repeatable");

    static readonly SettingFlag[] Flags =
    [
        SettingFlag.Mode,
        new("--frequency", "Signal:FrequencyMHz", "MHZ", "The channel's centre; by default 666MHz"),
        Level,
        new("--search", "Search:Method", "step|adaptive", "Steps of 0.1 dB (the default), or the faster adaptive search"),
        SettingFlag.Criterion,
        Gate,
        Uncertainty,
        SettingFlag.CnRef,
        SettingFlag.Isi,
        Seed,
        SettingFlag.RequireHardware,
    ];

    public static Command Create(Host host)
    {
        var command = new Command("run", "Measure: run a procedure or a plan, and record a session");
        var plan = new PlanOptions(command);
        var settings = new SettingsOptions(command, Flags);
        var folder = Options.Text("--out", "DIR", "The session's folder; by default a new one under sessions/");
        var dryRun = Options.Switch("--dry-run", "List the points and estimate the rack time; send nothing");
        var json = Options.Json();
        var receiver = Options.Text("--receiver", "FILE", "Show this model from 'bench fit' beside the results, in place of the article's");
        command.AddOptions(receiver, folder, dryRun, json);
        return command
            .WithExample("bench run end", "bench run end --echo 9.87us:-10dB --search adaptive --max-end 3dB", "bench run paper --dry-run")
            .Runs(async (parsed, ct) =>
            {
                var model = parsed.GetValue(receiver) is { } file ? new ReceiverFile(host.Workspace, file) : null;
                host.Terminal.ShowActivity("Reading the settings and the plan");
                var loaded = model?.LoadForRun(settings.Read(parsed)) ?? settings.Load(parsed, host);
                NoteConvertedLevel(parsed, host.Terminal);
                var wanted = await host.Workspace.LoadPlanAsync(plan.Read(parsed, host), loaded);
                model?.Check(wanted, loaded);
                WarnOfUnusedFlags(parsed, host, loaded, wanted);
                if (parsed.GetValue(dryRun))
                {
                    HardwareRequirement.Check(host.Workspace, loaded);
                    var points = await DryRun.EstimateAsync(host.Workspace, wanted, loaded);
                    DryRunView.Write(host.Terminal, wanted, points, loaded.Search.Method, parsed.GetValue(json));
                    return ExitCode.Done;
                }

                return await RunView.ShowAsync(host, parsed.GetValue(json), progress =>
                {
                    var options = new RunOptions
                    {
                        Folder = parsed.GetValue(folder),
                        OnConnecting = progress.Begin,
                        OnProgress = progress.Update,
                    };
                    return host.Workspace.RunAsync(wanted, loaded, options, ct);
                });
            });
    }

    static void NoteConvertedLevel(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue<string>(Level.Name) is { } text && VoltageLevel.TryParse(text) is { } level)
        {
            terminal.Note($"{Numbers.Format(level.DbuV, "0.##")} dBµV across {Numbers.Format(level.Ohms)} Ω is {level.Power}.");
        }
    }

    static void WarnOfUnusedFlags(ParseResult parsed, Host host, BenchSettings settings, Plan plan)
    {
        var signal = settings.Signal.ToSignal();
        var adaptive = settings.Search.Method == SearchMethod.Adaptive;
        var criterion = settings.Search.Criterion;
        const string Overruled = "the plan gives its own";
        (string Flag, bool IsUnused, string Why)[] flags =
        [
            (Gate.Name, adaptive, "the adaptive search chooses its own gates"),
            (Uncertainty.Name, !adaptive, "it is the target of --search adaptive"),
            (Seed.Name, !host.Workspace.IsSimulated(settings), "the rack is not the built-in simulator"),
            ("--mode", plan.Jobs.All(job => job.Signal.Mode != signal.Mode), Overruled),
            ("--frequency", plan.Jobs.All(job => job.Signal.FrequencyMHz != signal.FrequencyMHz), Overruled),
            (Level.Name, plan.Jobs.All(job => job.Signal.Level != signal.Level), Overruled),
            (SettingFlag.Criterion.Name, plan.Jobs.All(job => job.Criterion is { } own && own != criterion), Overruled),
        ];
        foreach (var (flag, _, why) in flags.Where(entry => entry.IsUnused && parsed.GetValue<string>(entry.Flag) is not null))
        {
            host.Terminal.Warning($"{flag} is not used: {why}.");
        }
    }
}
