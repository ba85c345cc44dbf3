namespace Bench.Core;

/// <summary>What was asked of a transport.</summary>
public enum ExchangeKind
{
    /// <summary>The connection was opened, or opened again.</summary>
    Open,

    /// <summary>Bytes were sent.</summary>
    Write,

    /// <summary>Bytes were received.</summary>
    Read,

    /// <summary>Everything under way was thrown away.</summary>
    Clear,
}

/// <summary>One operation on the wire.</summary>
/// <param name="TimeS">When it ended, in seconds on the rack's clock.</param>
/// <param name="Resource">The VISA resource name.</param>
/// <param name="Kind">The operation.</param>
/// <param name="Data">The bytes, terminators included, one Latin-1 character each.</param>
/// <param name="End">Whether the protocol marked these bytes as the end of a reply.</param>
/// <param name="Fault">The kind of failure, if the operation failed; <paramref name="Data"/> of a read is then its cause.</param>
public sealed record Exchange(double TimeS, string Resource, ExchangeKind Kind, string Data = "", bool End = false, string? Fault = null);
