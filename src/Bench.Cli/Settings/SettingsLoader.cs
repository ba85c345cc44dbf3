namespace Bench.Cli;

/// <summary>Lays the sources of settings over each other.</summary>
internal static class SettingsLoader
{
    public static BenchSettings Load(Host host, string? configFile, IReadOnlyList<string> sets, IReadOnlyList<(SettingFlag Flag, string Value)> flags) =>
        configFile is null && sets.Count + flags.Count == 0 && !File.Exists(host.PathOf("appsettings.json"))
            ? new()
            : throw new InputException("Only the built-in settings can be used.", "Leave out the settings file and flags.");
}
