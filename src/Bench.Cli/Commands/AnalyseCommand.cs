using System.CommandLine;
using Bench.Sessions;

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
        var holds = Options.Text("--holds", "direct|total", "The level that the echo simulator held; by default direct");
        var json = Options.Json();
        var command = new Command("analyse", "Work out END from readings taken by hand, or from an exported readings.csv")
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
                var path = host.PathOf(parsed.GetRequiredValue(file));
                var held = parsed.Read<HeldLevel?>(holds, text => Scalars.ParseKeyword<HeldLevel>(text));
                var readings = new HandReadings(path, loaded.Signal.ToSignal(), held);
                var rows = ReadingsFile.Read(path, host.Terminal.Warning, loaded.Search.Criterion);
                if (loaded.Search.Criterion is { } given && parsed.GetValue<string>(SettingFlag.Criterion.Name) is not null)
                {
                    rows = WithCriterion(rows, given, host.Terminal);
                }

                var summary = readings.Analyse(rows, loaded.Method());
                ResultsOutput.Write(host.Terminal, summary, parsed.GetValue(json), []);
                return ResultsOutput.ExitCodeOf(summary.Results);
            });
    }

    /// <summary>The option overrules the file's own reference value, which a settings file does not.</summary>
    static List<ReadingRow> WithCriterion(IReadOnlyList<ReadingRow> rows, Criterion given, Terminal terminal)
    {
        var inFile = rows.Select(row => row.Criterion).Distinct().ToList();
        if (!inFile.Exists(criterion => criterion.Kind == given.Kind))
        {
            throw new InputException(
                $"--criterion {given} needs the {given.Quantity}, and the file's readings give the {inFile[0].Quantity}.",
                "Leave the option out. One criterion cannot be worked out from the readings of another.");
        }

        foreach (var other in inFile.Where(criterion => criterion.Kind == given.Kind && criterion != given))
        {
            terminal.Warning($"The file's readings were taken for the criterion '{other}', but --criterion {given} is used.");
        }

        return [.. rows.Select(row => row.Criterion.Kind == given.Kind ? row with { Criterion = given } : row)];
    }
}
