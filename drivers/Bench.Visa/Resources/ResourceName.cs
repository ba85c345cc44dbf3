using Bench.Core;

namespace Bench.Visa;

/// <summary>The way to an instrument.</summary>
public enum ResourceKind
{
    /// <summary><c>TCPIP::host::5025::SOCKET</c>.</summary>
    Socket,

    /// <summary><c>TCPIP::host::INSTR</c>.</summary>
    Vxi11,

    /// <summary><c>TCPIP::host::hislip0::INSTR</c>.</summary>
    Hislip,

    /// <summary><c>ASRL3::INSTR</c> or <c>ASRL/dev/ttyUSB0::INSTR</c>.</summary>
    Serial,

    /// <summary><c>PRLGX-TCPIP::host::27::INSTR</c> or <c>PRLGX-ASRL::COM3::27::INSTR</c>.</summary>
    Prologix,

    /// <summary>GPIB, USB, an alias, or any other name that only a vendor's VISA can open.</summary>
    Vendor,

    /// <summary><c>SIM::name</c>, an instrument of the simulated rack.</summary>
    Simulated,
}

/// <summary>A VISA resource name. Two spellings of one address are equal.</summary>
public sealed record ResourceName
{
    readonly string canonical;

    internal ResourceName(ResourceKind kind, string canonical)
    {
        this.canonical = canonical;
        Kind = kind;
        Text = canonical;
    }

    /// <summary>The way to the instrument.</summary>
    public ResourceKind Kind { get; }

    /// <summary>The name as it was written.</summary>
    public string Text { get; internal init; }

    /// <summary>The simulated instrument's name in lower case, the LAN device's name, or the serial port. Otherwise empty.</summary>
    public string Device { get; internal init; } = "";

    internal string Host { get; init; } = "";

    /// <summary>Null for VXI-11 when the portmapper is to be asked.</summary>
    internal int? Port { get; init; }

    /// <summary>The socket or serial port of a Prologix adapter.</summary>
    internal ResourceName? Adapter { get; init; }

    internal (int Primary, int? Secondary) Gpib { get; init; }

    /// <summary>Reads a name. One that starts with no known interface is taken for an alias in the vendor's VISA.</summary>
    /// <exception cref="InputException">The name is malformed.</exception>
    public static ResourceName Parse(string text) => new ResourceParser(text.Trim()).Parse();

    /// <inheritdoc />
    public bool Equals(ResourceName? other) => other is not null && string.Equals(canonical, other.canonical, StringComparison.Ordinal);

    /// <inheritdoc />
    public override int GetHashCode() => canonical.GetHashCode(StringComparison.Ordinal);

    /// <summary>The canonical spelling, which is itself a valid name.</summary>
    public override string ToString() => canonical;

    /// <summary>Whether a text names a simulated instrument. One that is malformed does not, and is reported where it is used.</summary>
    internal static bool IsSimulated(string text)
    {
        try
        {
            return text.Contains("SIM", StringComparison.OrdinalIgnoreCase) && Parse(text).Kind == ResourceKind.Simulated;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
