namespace Bench.Core;

/// <summary>An instrument's job in the rack.</summary>
public enum Role
{
    /// <summary>Makes the DVB-T signal.</summary>
    Modulator,

    /// <summary>Adds the echoes.</summary>
    EchoSimulator,

    /// <summary>Sets how much noise is added.</summary>
    NoiseAttenuator,

    /// <summary>Reads the signal and the noise.</summary>
    PowerMeter,

    /// <summary>The device under test, which reports its BER.</summary>
    Receiver,
}

/// <summary>Names an instrument in a message.</summary>
/// <param name="Role">Its job.</param>
/// <param name="Driver">The driver's name, such as <c>rs-rsc</c>.</param>
/// <param name="Resource">Its VISA resource name.</param>
public sealed record InstrumentId(Role Role, string Driver, string Resource)
{
    /// <summary>The role, the driver and the address. A manual instrument has no address to show.</summary>
    public override string ToString() => Driver == "manual" ? $"{Role} ({Driver})" : $"{Role} ({Driver}) at {Resource}";
}

/// <summary>What an instrument said of itself.</summary>
/// <param name="Id">Its role, driver and address.</param>
/// <param name="Identity">Its answer to <c>*IDN?</c>, or the nearest thing that it has.</param>
/// <param name="Options">Its installed options, if it lists them.</param>
/// <param name="Simulated">Whether it is one of Bench's simulated instruments, at whatever address.</param>
public sealed record InstrumentInfo(InstrumentId Id, string Identity, IReadOnlyList<string> Options, bool Simulated)
{
    /// <summary>Whether an operator sets and reads it by hand, which makes every reading slow.</summary>
    public bool IsManual => Id.Driver == "manual";
}

/// <summary>
/// What every role has. A method that changes a setting returns once the setting is confirmed and has settled.
/// A driver recovers from transient faults itself, and throws <see cref="InstrumentException"/> for all others.
/// </summary>
public interface IInstrument
{
    /// <summary>The instrument's identity.</summary>
    InstrumentInfo Info { get; }

    /// <summary>How often the instrument was found to have lost its settings. A reading is invalid if this rose during it.</summary>
    int Disturbances { get; }

    /// <summary>Checks quickly that the settings are unchanged. If not, restores them and counts a disturbance.</summary>
    Task VerifyAsync(CancellationToken ct);
}
