using System.IO.Ports;

namespace Bench.Visa;

/// <summary>A serial port.</summary>
sealed class SerialTransport(string device, SerialSettings settings) : ITransport
{
    SerialPort? port;

    SerialPort Port => port ?? throw Faults.NotOpen();

    public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        Close();
        try
        {
            var parity = settings.Parity switch { SerialParity.Odd => Parity.Odd, SerialParity.Even => Parity.Even, _ => Parity.None };
            port = new(device, settings.BaudOrDefault, parity, settings.DataBits, settings.StopBits == 2 ? StopBits.Two : StopBits.One)
            {
                Handshake = settings.FlowControl switch
                {
                    SerialFlowControl.XonXoff => Handshake.XOnXOff,
                    SerialFlowControl.RtsCts => Handshake.RequestToSend,
                    _ => Handshake.None,
                },
            };
            port.Open();
            RaiseLines(port);
            port.DiscardInBuffer();
            return ValueTask.CompletedTask;
        }
        catch (Exception e) when (IsPortFailure(e))
        {
            Close();
            throw new TransportException(
                e is PlatformNotSupportedException ? TransportFault.Unavailable : TransportFault.Disconnected,
                $"serial port {device} cannot be opened: {(e.InnerException ?? e).Message}",
                "Check the port's name and settings, that no other program uses it, and on Linux that you are in the dialout group.",
                e);
        }
    }

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        var deadline = new Deadline(timeout);
        try
        {
            var write = Port.BaseStream.WriteAsync(message.ToArray(), CancellationToken.None);
            await write.AsTask().WaitAsync(deadline.WithGrace().Remaining, ct);
        }
        catch (Exception e) when (e is TimeoutException or OperationCanceledException)
        {
            // Closing the port is the one way to stop a write on every system.
            Close();
            ct.ThrowIfCancellationRequested();
            throw deadline.NotTaken();
        }
        catch (Exception e) when (IsPortFailure(e))
        {
            throw Faults.Dropped(e.Message, e);
        }
    }

    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        var deadline = new Deadline(timeout);
        try
        {
            // Windows cannot cancel a read of a serial port, so none is started until it can end at once.
            while (Port.BytesToRead == 0)
            {
                if (deadline.HasPassed)
                {
                    throw deadline.NoReply();
                }

                await Task.Delay(1, ct);
            }

            var ready = buffer[..Math.Min(buffer.Length, Port.BytesToRead)];
            return new(await Port.BaseStream.ReadAsync(ready, CancellationToken.None), End: false);
        }
        catch (Exception e) when (IsPortFailure(e))
        {
            throw Faults.Dropped(e.Message, e);
        }
    }

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        try
        {
            Port.DiscardInBuffer();
            return ValueTask.CompletedTask;
        }
        catch (Exception e) when (IsPortFailure(e))
        {
            throw Faults.Dropped(e.Message, e);
        }
    }

    public ValueTask DisposeAsync()
    {
        Close();
        return ValueTask.CompletedTask;
    }

    static bool IsPortFailure(Exception e) =>
        e is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException or PlatformNotSupportedException;

    // Many instruments and USB adapters stay silent until DTR and RTS are raised.
    static void RaiseLines(SerialPort port)
    {
        try
        {
            port.DtrEnable = true;
            if (port.Handshake != Handshake.RequestToSend)
            {
                port.RtsEnable = true;
            }
        }
        catch (IOException)
        {
            // A virtual port has no such lines.
        }
    }

    void Close()
    {
        try
        {
            port?.Dispose();
        }
        catch (Exception e) when (IsPortFailure(e))
        {
            // An adapter that was unplugged has nothing left to close.
        }

        port = null;
    }
}
