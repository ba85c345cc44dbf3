using System.CommandLine;

namespace Bench.Cli;

/// <summary>A flag that is a short way to give one setting. One with no value sets it to true.</summary>
internal sealed record SettingFlag(string Name, string Key, string? ValueName, string Description)
{
    public static readonly SettingFlag Mode = new("--mode", "Signal:Mode", "MODE", "The DVB-T mode, such as uk or 8k-64qam-2/3-1/4");
    public static readonly SettingFlag CnRef =
        new("--cn-ref", "Model:CnRefDb", "DB", "C/N_REF, in place of the measured or the default one");
    public static readonly SettingFlag Isi =
        new("--isi", "Model:Isi", "linear|exact", "The model's rule for intersymbol interference; by default linear");

    public static readonly SettingFlag Criterion = new(
        "--criterion",
        "Search:Criterion",
        "NAME",
        "What marks the threshold: ber[:2e-4], per[:1e-3], or by visible failures clean:30s or esr5");

    public static readonly SettingFlag RequireHardware =
        new("--require-hardware", "Safety:RequireHardware", ValueName: null, "Refuse a simulated rack, with exit code 2");

    /// <summary>The settings that those of the flags give which are on the command line.</summary>
    public static IEnumerable<Setting> ValuesIn(ParseResult parsed, params SettingFlag[] flags) =>
        from flag in flags
        let value = flag.ValueIn(parsed)
        where value is not null
        select new Setting(flag.Key, value, flag.Name);

    public Option ToOption() => ValueName is null ? Options.Switch(Name, Description) : Options.Text(Name, ValueName, Description);

    string? ValueIn(ParseResult parsed)
    {
        if (ValueName is not null)
        {
            return parsed.GetValue<string>(Name);
        }

        return parsed.GetValue<bool>(Name) ? "true" : null;
    }
}
