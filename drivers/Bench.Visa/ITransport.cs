namespace Bench.Visa;

/// <summary>What one read brought.</summary>
/// <param name="Count">The number of bytes: at least one, unless <paramref name="End"/> is set.</param>
/// <param name="End">Whether the protocol marked the end of the reply. A raw socket or a serial port never does.</param>
public readonly record struct Received(int Count, bool End);

/// <summary>
/// Carries bytes to and from one instrument, and knows nothing of what they mean. One operation runs at a time.
/// Each fails with <see cref="TransportException"/>, and ends promptly when it is cancelled.
/// </summary>
public interface ITransport : IAsyncDisposable
{
    /// <summary>Connects, after dropping any earlier connection.</summary>
    ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct);

    /// <summary>Sends one whole message. The caller includes its terminator.</summary>
    ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct);

    /// <summary>Waits for the next piece of a reply.</summary>
    ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct);

    /// <summary>
    /// Throws away replies that are under way: by a device clear, by connecting again, or by emptying the buffers.
    /// Where there is no device clear, a late reply can still arrive afterwards.
    /// </summary>
    ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct);
}
