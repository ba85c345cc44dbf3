using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>The instruments, by role: the <c>Rack</c> section of the settings.</summary>
public sealed record RackSettings
{
    /// <summary>Bench's simulated instruments, behind the drivers of the real ones.</summary>
    public static RackSettings Simulated { get; } = new()
    {
        Modulator = new() { Driver = "rs-sfu", Resource = "SIM::generator" },
        EchoSimulator = new() { Driver = "rs-sfu", Resource = "SIM::generator" },
        NoiseAttenuator = new() { Driver = "rs-rsc", Resource = "SIM::attenuator" },
        PowerMeter = new() { Driver = "rs-nrp", Resource = "SIM::meter" },
        Receiver = new()
        {
            Driver = "scpi-receiver",
            Resource = "SIM::receiver",
            Commands = new()
            {
                Tune = "FREQ {hz}",
                Lock = "SYNC?",
                Restart = "BER:RES",
                Counts = "BER:COUN?",
                Packets = "PACK:COUN?",
                Failures = "FAIL:COUN?",
            },
        },
    };

    /// <summary>The modulator.</summary>
    public InstrumentSettings Modulator { get; init; } = new();

    /// <summary>The echo simulator.</summary>
    public InstrumentSettings EchoSimulator { get; init; } = new();

    /// <summary>The noise attenuator, or the generator whose C/N stands in for it.</summary>
    public InstrumentSettings NoiseAttenuator { get; init; } = new();

    /// <summary>The power meter. Null, or the driver <c>none</c>, means that there is none.</summary>
    public InstrumentSettings? PowerMeter { get; init; }

    /// <summary>The receiver.</summary>
    public InstrumentSettings Receiver { get; init; } = new();

    /// <summary>Whether any role has a <c>SIM::</c> address.</summary>
    internal bool IsSimulated => Filled().Any(at => ResourceName.IsSimulated(at.Settings.Resource));

    /// <summary>The roles that are filled, in order.</summary>
    internal IEnumerable<(Role Role, InstrumentSettings Settings)> Filled()
    {
        yield return (Role.Modulator, Modulator);
        yield return (Role.EchoSimulator, EchoSimulator);
        yield return (Role.NoiseAttenuator, NoiseAttenuator);
        if (PowerMeter is { } meter && !Spelling.Same(meter.Driver, Catalogue.None))
        {
            yield return (Role.PowerMeter, meter);
        }

        yield return (Role.Receiver, Receiver);
    }

    /// <summary>The same rack with each user's profile written out in place, so that a journal of it needs no other file.</summary>
    /// <param name="readText">Gives the text of a profile's file.</param>
    internal RackSettings WithProfilesExpanded(Func<string, string> readText) => new()
    {
        Modulator = Profiles.Expand(Modulator, readText),
        EchoSimulator = Profiles.Expand(EchoSimulator, readText),
        NoiseAttenuator = Profiles.Expand(NoiseAttenuator, readText),
        PowerMeter = PowerMeter is null ? null : Profiles.Expand(PowerMeter, readText),
        Receiver = Profiles.Expand(Receiver, readText),
    };
}
