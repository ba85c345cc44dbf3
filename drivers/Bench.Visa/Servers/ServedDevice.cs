using System.Buffers;

namespace Bench.Visa;

/// <summary>One client's connection to a device that a server offers.</summary>
sealed class ServedDevice : IAsyncDisposable
{
    static readonly TimeSpan DeviceTimeout = TimeSpan.FromSeconds(30);

    readonly ITransport device;
    readonly ArrayBufferWriter<byte> input = new();
    readonly byte[] output = new byte[4096];

    ServedDevice(ITransport device) => this.device = device;

    public static async Task<ServedDevice> OpenAsync(Func<ITransport> connect, CancellationToken ct)
    {
        var device = connect();
        try
        {
            await device.OpenAsync(DeviceTimeout, ct);
            return new(device);
        }
        catch
        {
            await device.DisposeAsync();
            throw;
        }
    }

    /// <summary>Gathers the pieces of a message, and gives it to the device at its end.</summary>
    public async ValueTask WriteAsync(ReadOnlyMemory<byte> piece, bool end, CancellationToken ct)
    {
        if (input.WrittenCount + piece.Length > TcpChannel.LongestMessage)
        {
            throw Faults.Protocol("a message is over 1 MiB");
        }

        input.Write(piece.Span);
        if (end)
        {
            // END alone is a terminator too, but a transport has no way to say it.
            input.Write(input.WrittenSpan is [.., (byte)'\n' or (byte)'\r' or 0] ? [] : "\n"u8);
            await device.WriteAsync(input.WrittenMemory, DeviceTimeout, ct);
            input.ResetWrittenCount();
        }
    }

    /// <summary>The next piece of a reply, valid until the next read. A terminator stands for END where the device marks none.</summary>
    public async ValueTask<(ReadOnlyMemory<byte> Data, bool End)> ReadAsync(TimeSpan timeout, CancellationToken ct)
    {
        var received = await device.ReadAsync(output, timeout, ct);
        var data = output.AsMemory(0, received.Count);
        return (data, received.End || data.Span.ContainsAny("\r\n\0"u8));
    }

    /// <summary>Passes on whatever the device says, until the client sends more.</summary>
    public async Task TalkAsync(TcpChannel client, Func<ReadOnlyMemory<byte>, bool, ValueTask> send, CancellationToken ct)
    {
        Task? more = null;
        using var interruption = CancellationTokenSource.CreateLinkedTokenSource(ct);
        try
        {
            while (!interruption.IsCancellationRequested)
            {
                var read = ReadAsync(Timeout.InfiniteTimeSpan, interruption.Token).AsTask();
                if (!read.IsCompleted)
                {
                    more ??= client.FillAsync(Deadline.Never, ct).AsTask();
                    if (await Task.WhenAny(read, more) != read)
                    {
                        interruption.Cancel();
                    }
                }

                await ((Task)read).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (read.IsCanceled)
                {
                    break;
                }

                var (data, end) = await read;
                await send(data, end);

                // A whole reply is usually the last, and a read that has to be cancelled costs more than all the rest of a query.
                if (end && more is null && client.TryFill(waitsAMoment: true))
                {
                    return;
                }
            }
        }
        catch (TransportException e) when (e.Fault == TransportFault.Timeout)
        {
            // The device has nothing more to say until it is asked.
        }

        await (more ?? client.FillAsync(Deadline.Never, ct).AsTask());
    }

    public ValueTask ClearAsync(CancellationToken ct)
    {
        input.ResetWrittenCount();
        return device.ClearAsync(DeviceTimeout, ct);
    }

    public ValueTask DisposeAsync() => device.DisposeAsync();
}
