namespace Bench.Drivers;

/// <summary>
/// An instrument's commands. <c>{hz}</c> stands for a number, and <c>{rf:OFF|ON}</c> for one of several words.
/// An empty command is one that the instrument does not have.
/// </summary>
public sealed record CommandSettings
{
    /// <summary>Asks who the instrument is; by default <c>*IDN?</c>.</summary>
    public string? Identify { get; init; }

    /// <summary>Asks for the installed options.</summary>
    public string? Options { get; init; }

    /// <summary>Takes one entry from the error queue; under SCPI by default <c>SYST:ERR?</c>.</summary>
    public string? Errors { get; init; }

    /// <summary>Sent after connecting, and not read back.</summary>
    public IReadOnlyList<string>? Setup { get; init; }

    /// <summary>Sent for each signal, and read back under SCPI.</summary>
    public IReadOnlyList<string>? Configure { get; init; }

    /// <summary>Switches a modulator's RF: <c>{rf:off|on}</c>.</summary>
    public string? Output { get; init; }

    /// <summary>Sets one path of an echo simulator.</summary>
    public IReadOnlyList<string>? Path { get; init; }

    /// <summary>Switches one path of an echo simulator: <c>{state:off|on}</c>.</summary>
    public string? PathState { get; init; }

    /// <summary>Sets the delay that a group of paths shares.</summary>
    public string? GroupDelay { get; init; }

    /// <summary>Sets the attenuation or the C/N: <c>{db}</c>.</summary>
    public string? Set { get; init; }

    /// <summary>Chooses what leaves a generator that has its own noise: <c>{noise:off|added}</c>.</summary>
    public IReadOnlyList<string>? NoisePath { get; init; }

    /// <summary>Sets the frequency of a meter or a receiver.</summary>
    public string? Tune { get; init; }

    /// <summary>Reads back <see cref="Set"/> or <see cref="Tune"/>; under SCPI by default its header and a question mark.</summary>
    public string? Get { get; init; }

    /// <summary>Starts a meter's measurement.</summary>
    public string? Trigger { get; init; }

    /// <summary>Asks for the SCPI operation condition, in which the bit of value 16 is set while a meter measures.</summary>
    public string? Busy { get; init; }

    /// <summary>Asks for a meter's reading.</summary>
    public string? Read { get; init; }

    /// <summary>Asks whether a receiver is locked.</summary>
    public string? Lock { get; init; }

    /// <summary>Starts a receiver's counts or its average afresh.</summary>
    public string? Restart { get; init; }

    /// <summary>Asks a receiver for <c>errors,bits</c>, counted since some earlier time.</summary>
    public string? Counts { get; init; }

    /// <summary>Asks a receiver that has no counts for its BER.</summary>
    public string? Ber { get; init; }

    /// <summary>Asks a receiver for its packets, as <c>bad,total</c>, counted since some earlier time.</summary>
    public string? Packets { get; init; }

    /// <summary>Asks a receiver for its visible failures, counted since some earlier time.</summary>
    public string? Failures { get; init; }
}

/// <summary>Regular expressions for replies that contain more than a value. The first group that matches is the value.</summary>
public sealed record ReplySettings
{
    /// <summary>The answer of an instrument that answers every command, when the command worked.</summary>
    public string? Done { get; init; }

    /// <summary>The reply to <see cref="CommandSettings.Get"/>.</summary>
    public string? Get { get; init; }

    /// <summary>The reply to <see cref="CommandSettings.Read"/>.</summary>
    public string? Read { get; init; }

    /// <summary>The reply to <see cref="CommandSettings.Lock"/> when the receiver is locked. It needs no group.</summary>
    public string? Lock { get; init; }

    /// <summary>The reply to <see cref="CommandSettings.Counts"/>, with groups named <c>errors</c> and <c>bits</c>.</summary>
    public string? Counts { get; init; }

    /// <summary>The reply to <see cref="CommandSettings.Ber"/>.</summary>
    public string? Ber { get; init; }

    /// <summary>The reply to <see cref="CommandSettings.Packets"/>, with groups named <c>bad</c> and <c>total</c>.</summary>
    public string? Packets { get; init; }

    /// <summary>The reply to <see cref="CommandSettings.Failures"/>.</summary>
    public string? Failures { get; init; }

    /// <summary>The reply to <see cref="CommandSettings.Errors"/> when there is no error. The usual forms need no pattern.</summary>
    public string? NoError { get; init; }

    /// <summary>The place in an attenuator's identity that gives its most attenuation.</summary>
    public string? MaxDb { get; init; }
}
