using System.ComponentModel.DataAnnotations;

namespace Bench.Visa;

/// <summary>The parity bit of a serial port.</summary>
public enum SerialParity
{
    /// <summary>No parity bit.</summary>
    None,

    /// <summary>Odd parity.</summary>
    Odd,

    /// <summary>Even parity.</summary>
    Even,
}

/// <summary>The flow control of a serial port.</summary>
public enum SerialFlowControl
{
    /// <summary>No flow control.</summary>
    None,

    /// <summary>By the characters XON and XOFF.</summary>
    XonXoff,

    /// <summary>By the lines RTS and CTS.</summary>
    RtsCts,
}

/// <summary>How one instrument's serial port is set.</summary>
public sealed record SerialSettings
{
    /// <summary>Bits a second. By default 9600, or 115200 for a Prologix adapter.</summary>
    [Range(50, 12_000_000)]
    public int? Baud { get; init; }

    /// <summary>Bits in a character.</summary>
    [Range(5, 8)]
    public int DataBits { get; init; } = 8;

    /// <summary>The parity bit.</summary>
    public SerialParity Parity { get; init; }

    /// <summary>Stop bits after a character.</summary>
    [Range(1, 2)]
    public int StopBits { get; init; } = 1;

    /// <summary>The flow control.</summary>
    public SerialFlowControl FlowControl { get; init; }

    internal int BaudOrDefault => Baud ?? 9600;
}
