using System.CommandLine;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary><c>bench analyse</c>: END from a table of attenuations and BERs.</summary>
internal static class AnalyseCommand
{
    public static Command Create(Host host)
    {
        var file = new Argument<string>("READINGS.csv")
        {
            Description = "Columns echoes, attenuation_db and ber; 'none' marks the reference",
        };
        var holds = Options.Text("--holds", "direct|total", "The level that the echo simulator held; by default direct");
        var json = Options.Json();
        var command = new Command("analyse", "Work out END from readings taken by hand, or from an exported readings.csv")
        {
            file, holds, json,
        };
        command.Aliases.Add("analyze");
        var settings = new SettingsOptions(command, SettingFlag.Mode, SettingFlag.CnRef, SettingFlag.Isi);
        return command
            .WithExample("bench analyse readings.csv --cn-ref 19 --holds direct")
            .Runs(parsed =>
            {
                var loaded = settings.Load(parsed, host);
                var path = host.PathOf(parsed.GetRequiredValue(file));
                var held = parsed.Read<HeldLevel?>(holds, text => Scalars.ParseKeyword<HeldLevel>(text));
                var readings = new HandReadings(path, loaded.Signal.ToSignal(), held);
                var summary = readings.Analyse(ReadingsFile.Read(path, host.Terminal.Warning), loaded.Method());
                ResultsOutput.Write(host.Terminal, summary, parsed.GetValue(json), []);
                return ResultsOutput.ExitCodeOf(summary.Results);
            });
    }
}
