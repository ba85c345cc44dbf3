using Bench.Core;
using static Bench.Core.Role;

namespace Bench.Drivers;

/// <summary>A driver's name, the roles that it can fill, and one line about it.</summary>
sealed record CatalogueEntry(string Name, IReadOnlyList<Role> Roles, string Description);

/// <summary>The drivers by name. Most are a profile, in the folder of that name, for the generic driver of a role.</summary>
static class Catalogue
{
    public const string None = "none";
    public const string Manual = "manual";
    public const string LinuxDvb = "linux-dvb";
    public const string Promax = "promax-ranger";
    public const string Software = "software";
    public const string Program = "program";
    public const string TsStream = "ts-stream";

    public static IReadOnlyList<CatalogueEntry> Entries { get; } =
    [
        new("rs-sfu", [Modulator, EchoSimulator, NoiseAttenuator], "Rohde & Schwarz SFU, with its fader and its own noise"),
        new(
            "rs-smw", [Modulator, EchoSimulator, NoiseAttenuator, Receiver],
            "Rohde & Schwarz SMW200A, with its fader, noise and BER tester"),
        new("rs-smcv", [Modulator], "Rohde & Schwarz SMCV100B"),
        new("rs-rsc", [NoiseAttenuator], "Rohde & Schwarz RSC step attenuator"),
        new("minicircuits-rcdat", [NoiseAttenuator], "Mini-Circuits RCDAT attenuator, over Telnet"),
        new("rs-nrp", [PowerMeter], "Rohde & Schwarz NRP power sensor"),
        new("keysight-epm", [PowerMeter], "Keysight, Agilent or HP EPM power meter, or U2000 sensor"),
        new("rs-etl", [Receiver], "Rohde & Schwarz ETL; you supply the name of its BER result"),
        new(Promax, [Receiver], "Promax Ranger Neo or HD Ranger"),
        new(LinuxDvb, [Receiver], "A DVB-T USB stick or card, on Linux"),
        new(Software, [Modulator, EchoSimulator, NoiseAttenuator], "Bench's own signal, echoes and noise, sent to a program or an SDR"),
        new(Program, [Receiver], "A program that prints a transport stream, or a line for each failure of the picture"),
        new(TsStream, [Receiver], "A receiver that sends its transport stream by UDP, RTP or HTTP"),
        new("scpi-modulator", [Modulator], "Any modulator, from its commands"),
        new("scpi-echo-simulator", [EchoSimulator], "Any echo simulator, from its commands"),
        new("scpi-attenuator", [NoiseAttenuator], "Any attenuator or C/N setting, from its commands"),
        new("scpi-power-meter", [PowerMeter], "Any power meter, from its commands"),
        new("scpi-receiver", [Receiver], "Any receiver or BER tester, from its commands"),
        new(Manual, [Modulator, EchoSimulator, NoiseAttenuator, PowerMeter, Receiver], "Asks the operator to set or to read"),
        new(None, [PowerMeter], "No power meter"),
    ];

    public static List<string> NamesFor(Role role) => [.. Entries.Where(entry => entry.Roles.Contains(role)).Select(entry => entry.Name)];

    /// <summary>Whether a driver works with samples or packets, and so has no commands and no VISA address.</summary>
    public static bool IsStream(string driver) => Array.Exists([Software, Program, TsStream], name => Spelling.Same(name, driver));

    /// <summary>A driver's name as the catalogue spells it.</summary>
    /// <exception cref="InputException">There is no such driver for the role.</exception>
    public static string NameOf(Role role, string driver)
    {
        var names = NamesFor(role);
        if (driver == "")
        {
            throw new InputException("No driver is given.", $"Give one of: {string.Join(", ", names)}.");
        }

        return names.Find(name => Spelling.Same(name, driver))
            ?? throw new InputException($"{PlainText.Quote(driver)} is not a driver for this role.", Names.Suggest(driver, names));
    }

    /// <summary>A role's settings with the driver's name checked and its built-in profile filled in.</summary>
    public static InstrumentSettings Resolve(Role role, InstrumentSettings given)
    {
        var name = InputException.Within($"Rack:{role}:Driver", () => NameOf(role, given.Driver));
        return Profiles.Complete(role, name, given) with { Driver = name };
    }

    public static InstrumentId IdOf(Role role, InstrumentSettings settings) =>
        new(role, settings.Driver, PlainText.Clean(settings.Resource.Trim()));

    /// <summary>Makes the driver for a role. Nothing is opened yet.</summary>
    public static Driver Create(Role role, InstrumentSettings given, Connections connections)
    {
        var settings = Resolve(role, given);
        var services = connections.Services;
        var id = IdOf(role, settings);
        if (settings.Driver == Manual)
        {
            return CreateManual(id.Resource == "" ? id with { Resource = "the operator" } : id, settings, connections);
        }

        if (services.Streams?.Create(id, settings, connections) is { } streamDriver)
        {
            return streamDriver;
        }

        if (IsStream(settings.Driver))
        {
            throw new InputException(
                $"Rack:{role}:Driver: {settings.Driver} is a driver of Bench.Streams.", "Connect this rack with StreamRack.ConnectAsync.");
        }

        var connection = connections.ConnectionOf(id, settings);
        return role switch
        {
            Modulator => new ScpiModulator(id, settings, services, connection),
            EchoSimulator => new ScpiEchoSimulator(id, settings, services, connection),
            NoiseAttenuator when settings.Commands.NoisePath is { Count: > 0 } =>
                new ScpiNoiseGenerator(id, settings, services, connection),
            NoiseAttenuator => new ScpiAttenuator(id, settings, services, connection),
            PowerMeter => new ScpiPowerMeter(id, settings, services, connection),
            _ => new ScpiReceiver(id, settings, services, connection),
        };
    }

    static Driver CreateManual(InstrumentId id, InstrumentSettings settings, Connections connections) => id.Role switch
    {
        Modulator => new ManualModulator(id, settings, connections.Services, connections.Operator),
        EchoSimulator => new ManualEchoSimulator(id, settings, connections.Services, connections.Operator),
        NoiseAttenuator => new ManualAttenuator(id, settings, connections.Services, connections.Operator),
        PowerMeter => new ManualPowerMeter(id, settings, connections.Services, connections.Operator),
        _ => new ManualReceiver(id, settings, connections.Services, connections.Operator),
    };
}
