namespace Bench.Visa;

/// <summary>A raw TCP socket. It has no device clear, so it connects again to leave late replies behind.</summary>
sealed class SocketTransport(string host, int port) : ITransport
{
    TcpChannel? channel;

    /// <summary>Whether each connection ends with a reset. Some instruments keep their one session after an ordinary close.</summary>
    public bool ClosesWithReset { get; set; }

    TcpChannel Channel => channel ?? throw Faults.NotOpen();

    public async ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        await DisposeAsync();
        channel = await TcpChannel.ConnectAsync(host, port, new(timeout), ct);
        if (ClosesWithReset)
        {
            channel.CloseWithReset();
        }
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct) =>
        Channel.SendAsync(message, new(timeout), ct);

    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        var open = Channel;
        if (open.Buffered.IsEmpty)
        {
            await open.FillAsync(new(timeout), ct);
        }

        var count = Math.Min(buffer.Length, open.Buffered.Length);
        open.Buffered[..count].CopyTo(buffer);
        open.Consume(count);
        return new(count, End: false);
    }

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct) => OpenAsync(timeout, ct);

    public ValueTask DisposeAsync()
    {
        channel?.Dispose();
        channel = null;
        return ValueTask.CompletedTask;
    }
}
