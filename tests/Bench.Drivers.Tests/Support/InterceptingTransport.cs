using System.Text;

namespace Bench.Drivers.Tests;

/// <summary>Lets a test act just before each message reaches an instrument, or hold the message up.</summary>
sealed class InterceptingTransport(ITransport inner, Func<string, Task> beforeMessage) : ITransport
{
    public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct) => inner.OpenAsync(timeout, ct);

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        await beforeMessage(Encoding.ASCII.GetString(message.Span));
        await inner.WriteAsync(message, timeout, ct);
    }

    public ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct) =>
        inner.ReadAsync(buffer, timeout, ct);

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct) => inner.ClearAsync(timeout, ct);

    public ValueTask DisposeAsync() => inner.DisposeAsync();
}
