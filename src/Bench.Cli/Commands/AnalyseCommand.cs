using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench analyse</c>: END from a table of attenuations and error ratios, and with <c>--out</c> a session of it.</summary>
internal static class AnalyseCommand
{
    static readonly SettingFlag Frequency = new("--frequency", "Signal:FrequencyMHz", "MHZ", "The channel's centre, for the record");
    static readonly SettingFlag Level = new("--level", "Signal:LevelDbm", "LEVEL", "The modulator's level, for the record");

    public static Command Create(Host host)
    {
        var file = new Argument<string>("READINGS")
        {
            Description = "A CSV file or a workbook, with the columns echoes, attenuation_db and ber; 'none' marks the reference",
        };
        var holds = Options.Text("--holds", "direct|total", "The level that the echo simulator kept constant; by default direct");
        var folder = Options.Text("--out", "DIR", "Make a session there, with a report and tables");
        var json = Options.Json();
        var command = new Command("analyse", "Calculate END from readings taken by hand, or from an exported readings.csv")
        {
            file, holds, folder,
        };
        command.Aliases.Add("analyze");
        var echoes = new EchoOptions(command, "The echoes that a label in the file stands for: a built-in profile or an echo list's file");
        var record = new RecordOptions(command);
        var settings = new SettingsOptions(
            command, SettingFlag.Mode, Frequency, Level, SettingFlag.Criterion, SettingFlag.CnRef, SettingFlag.Isi);
        command.AddOptions(json);
        return command
            .WithExample(
                "bench analyse readings.csv --cn-ref 19 --holds direct",
                "bench analyse box3.xlsx --max-end 3 --device \"Box 3\" --out box3",
                "bench analyse packets.csv --criterion per:1e-2")
            .Runs(parsed =>
            {
                var loaded = settings.Load(parsed, host);
                bool IsGiven(SettingFlag flag) => parsed.GetValue<string>(flag.Name) is not null;
                var options = new AnalyseOptions
                {
                    Holds = parsed.Read<HeldLevel?>(holds, text => Scalars.ParseKeyword<HeldLevel>(text)),
                    Criterion = IsGiven(SettingFlag.Criterion) ? loaded.Search.Criterion : null,
                    Echoes = echoes.Read(parsed, host),
                    FrequencyIsKnown = IsGiven(Frequency),
                    LevelIsKnown = IsGiven(Level),
                    MaxEnd = record.MaxEnd(parsed),
                    MaxCn = record.MaxCn(parsed),
                    Device = record.Device(parsed),
                    Notes = record.Notes(parsed),
                    Folder = parsed.GetValue(folder),
                };
                var outcome = host.Workspace.Analyse(parsed.GetRequiredValue(file), loaded, options);
                Write(host, outcome, parsed.GetValue(json));
                return outcome.Status.ToExitCode();
            });
    }

    static void Write(Host host, AnalyseOutcome outcome, bool json)
    {
        ResultsOutput.Write(host.Terminal, outcome.Session, json, outcome.Folder is null ? [] : new() { ["session"] = outcome.Folder });
        if (!json && outcome.Folder is { } folder)
        {
            RunView.NameSession(host.Terminal, host.Workspace.Shorten(folder));
        }
    }
}
