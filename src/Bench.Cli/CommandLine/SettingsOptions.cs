using System.CommandLine;

namespace Bench.Cli;

/// <summary>Gives a command <c>--config</c>, <c>--set</c> and its own setting flags, and loads the settings that they ask for.</summary>
internal sealed class SettingsOptions
{
    readonly Option<string> config = Options.Text("--config", "FILE", "A settings file to lay over ./appsettings.json");
    readonly Option<string[]> set = new("--set") { HelpName = "Key:Sub=value", Description = "One setting; repeatable" };
    readonly SettingFlag[] flags;

    public SettingsOptions(Command command, params SettingFlag[] flags)
    {
        this.flags = flags;
        command.AddOptions([.. flags.Select(flag => flag.ToOption()), config, set]);
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="host">The working directory and the variables.</param>
    /// <param name="stored">A session's settings, which then take the place of all that lies below <c>--config</c>.</param>
    public BenchSettings Load(ParseResult parsed, Host host, SettingsLayer? stored = null) =>
        SettingsLoader.Load(host, parsed.GetValue(config), parsed.GetValue(set) ?? [], SettingFlag.ValuesIn(parsed, flags), stored);
}
