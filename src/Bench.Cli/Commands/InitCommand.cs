using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench init</c>: writes the settings of a real rack, with comments.</summary>
internal static class InitCommand
{
    const string DefaultFile = SettingsLoader.DefaultFile;

    public static Command Create(Host host)
    {
        var roles = new Dictionary<Role, Option<string>>
        {
            [Role.Modulator] = Choice("--modulator", "The modulator; by default rs-sfu"),
            [Role.EchoSimulator] = Choice("--echo-simulator", "The echo simulator; by default the modulator's own"),
            [Role.NoiseAttenuator] = Choice("--attenuator", "The noise attenuator; by default the modulator's own noise, if it has any"),
            [Role.PowerMeter] = Choice("--meter", "The power meter, or none; by default rs-nrp"),
            [Role.Receiver] = Choice("--receiver", "The receiver; by default scpi-receiver"),
        };
        var criterion = Options.Text("--criterion", "CRITERION", "What marks the threshold, such as clean:30s for a television");
        var output = Options.Output($"The file to write; by default {DefaultFile}");
        var force = Options.Switch("--force", "Replace the file if it is there");
        var command = new Command("init", "Write a commented settings file for a real rack. 'bench list drivers' names the drivers");
        command.AddOptions([.. roles.Values, criterion, output, force]);
        return command
            .WithExample("bench init", "bench init --modulator rs-sfu=TCPIP::192.0.2.1::5025::SOCKET --meter none")
            .Runs(parsed =>
            {
                var file = parsed.GetValue(output) ?? DefaultFile;
                var template = new RackTemplate(
                    role => parsed.Read(roles[role], text => RackTemplate.Parse(role, text)), parsed.Read(criterion, Criterion.Parse));
                template.Save(host.Workspace, file, replace: parsed.GetValue(force));
                var config = file == DefaultFile ? "" : $" --config {Messages.AsArgument(file)}";
                host.Terminal.Line($"Wrote {file}." + (template.Blanks.Count == 0 ? "" : " Fill in what is marked FILL IN there:"));
                template.Blanks.ForEach(key => host.Terminal.Line($"  {key}"));
                host.Terminal.Line($"Then try the rack: bench check{config}");
                return ExitCode.Done;
            });
    }

    static Option<string> Choice(string name, string description) => Options.Text(name, "DRIVER[=RESOURCE]", description);
}
