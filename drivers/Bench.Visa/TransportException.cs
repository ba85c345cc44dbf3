namespace Bench.Visa;

/// <summary>The ways in which a transport fails.</summary>
public enum TransportFault
{
    /// <summary>Nothing came in time. The connection may still be good.</summary>
    Timeout,

    /// <summary>The connection dropped, or could not be made.</summary>
    Disconnected,

    /// <summary>The other end broke the protocol, or refused the operation.</summary>
    Protocol,

    /// <summary>This computer lacks what the transport needs, so trying again cannot help.</summary>
    Unavailable,
}

/// <summary>A transport failed. The link above it adds who the instrument is.</summary>
/// <param name="fault">The kind of failure.</param>
/// <param name="cause">What went wrong.</param>
/// <param name="remedy">What to do about it.</param>
/// <param name="inner">The failure underneath, if any.</param>
public sealed class TransportException(TransportFault fault, string cause, string remedy, Exception? inner = null) : Exception(cause, inner)
{
    /// <summary>The kind of failure.</summary>
    public TransportFault Fault { get; } = fault;

    /// <summary>What to do about it.</summary>
    public string Remedy { get; } = remedy;
}
