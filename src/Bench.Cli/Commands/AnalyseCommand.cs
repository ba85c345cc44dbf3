using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench analyse</c>: END from a table of attenuations and error ratios.</summary>
internal static class AnalyseCommand
{
    public static Command Create(Host host)
    {
        var file = new Argument<string>("READINGS.csv")
        {
            Description = "Columns echoes, attenuation_db, and ber or bad_packets and packets; 'none' marks the reference",
        };
        var holds = Options.Text("--holds", "direct|total", "The level that the echo simulator kept constant; by default direct");
        var json = Options.Json();
        var command = new Command("analyse", "Calculate END from readings taken by hand, or from an exported readings.csv")
        {
            file, holds, json,
        };
        command.Aliases.Add("analyze");
        var settings = new SettingsOptions(command, SettingFlag.Mode, SettingFlag.Criterion, SettingFlag.CnRef, SettingFlag.Isi);
        return command
            .WithExample("bench analyse readings.csv --cn-ref 19 --holds direct", "bench analyse packets.csv --criterion per:1e-2")
            .Runs(parsed =>
            {
                var loaded = settings.Load(parsed, host);
                var criterionIsGiven = parsed.GetValue<string>(SettingFlag.Criterion.Name) is not null;
                var options = new AnalyseOptions
                {
                    Holds = parsed.Read<HeldLevel?>(holds, text => Scalars.ParseKeyword<HeldLevel>(text)),
                    Criterion = criterionIsGiven ? loaded.Search.Criterion : null,
                };
                var outcome = host.Workspace.Analyse(parsed.GetRequiredValue(file), loaded, options);
                ResultsOutput.Write(host.Terminal, outcome.Session, parsed.GetValue(json), []);
                return outcome.Status.ToExitCode();
            });
    }
}
