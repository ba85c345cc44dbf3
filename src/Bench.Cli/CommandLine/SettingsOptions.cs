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

    public BenchSettings Load(ParseResult parsed, Host host) => host.Workspace.LoadSettings(Read(parsed));

    public SettingOverrides Read(ParseResult parsed) => new()
    {
        File = parsed.GetValue(config),
        Values = [.. (parsed.GetValue(set) ?? []).Select(ParseSet), .. SettingFlag.ValuesIn(parsed, flags)],
    };

    /// <summary>A key with no colon may separate its parts by dots, or by two underscores as a variable does.</summary>
    public static Setting ParseSet(string text)
    {
        if (text.Split('=', 2) is not [var written, var value] || string.IsNullOrWhiteSpace(written))
        {
            throw new InputException($"--set: {PlainText.Quote(text)} is not a key and a value.", "Write it as in --set Search:Gate=2s.");
        }

        var key = written.Trim();
        return new(key.Contains(':') ? key : key.Replace("__", ":").Replace('.', ':'), value, "--set");
    }
}
