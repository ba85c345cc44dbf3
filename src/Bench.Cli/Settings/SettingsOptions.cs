using System.CommandLine;

namespace Bench.Cli;

/// <summary>A flag that is a short way to give one setting.</summary>
internal sealed record SettingFlag(string Name, string Key, string ValueName, string Description)
{
    public static readonly SettingFlag Mode = new("--mode", "Signal:Mode", "MODE", "The DVB-T mode, such as uk or 8k-64qam-2/3-1/4");
    public static readonly SettingFlag CnRef =
        new("--cn-ref", "Model:CnRefDb", "DB", "C/N_REF, in place of the measured or the default one");
    public static readonly SettingFlag Isi = new("--isi", "Model:Isi", "linear|exact", "The model's rule for intersymbol interference");

    public Option<string> ToOption() => new(Name) { HelpName = ValueName, Description = Description };
}

/// <summary>Gives a command <c>--config</c>, <c>--set</c> and its own setting flags, and loads the settings that they ask for.</summary>
internal sealed class SettingsOptions
{
    readonly Option<string> config = new("--config") { HelpName = "FILE", Description = "A settings file to lay over ./appsettings.json" };
    readonly Option<string[]> set = new("--set") { HelpName = "Key:Sub=value", Description = "One setting; repeatable" };
    readonly (string Key, Option<string> Option)[] flags;

    public SettingsOptions(Command command, params SettingFlag[] flags)
    {
        this.flags = [.. flags.Select(flag => (flag.Key, flag.ToOption()))];
        Array.ForEach([.. this.flags.Select(flag => flag.Option), config, set], (Option option) => command.Options.Add(option));
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="host">The working directory and the variables.</param>
    /// <param name="stored">A session's settings, which then take the place of all that lies below <c>--config</c>.</param>
    public BenchSettings Load(ParseResult parsed, Host host, SettingsLayer? stored = null) => SettingsLoader.Load(
        host,
        parsed.GetValue(config),
        parsed.GetValue(set) ?? [],
        flags.Select(flag => new FlatValue(flag.Key, parsed.GetValue(flag.Option), flag.Option.Name)).Where(flag => flag.Value is not null),
        stored);
}
