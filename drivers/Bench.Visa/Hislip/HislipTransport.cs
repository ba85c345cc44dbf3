using System.Text;
using static System.FormattableString;

namespace Bench.Visa;

/// <summary>The client of HiSLIP 1.0, in whichever of the synchronised and overlapped modes the instrument prefers.</summary>
sealed class HislipTransport(ResourceName name) : ITransport
{
    const uint AnyId = 0xFFFF_FFFF;
    const byte OverlappedBit = 1;

    readonly PendingReply reply = new();
    TcpChannel? data;
    TcpChannel? control;
    bool overlapped;
    bool replyDelivered;
    uint nextId;
    int payloadLimit;

    TcpChannel Data => data ?? throw Faults.NotOpen();

    TcpChannel Control => control ?? throw Faults.NotOpen();

    public async ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        Close();
        var deadline = new Deadline(timeout);
        try
        {
            data = await TcpChannel.ConnectAsync(name.Host, name.Port!.Value, deadline, ct);
            var hello = new HislipMessage(
                HislipType.Initialize, 0, HislipMessage.Version | HislipMessage.Maker, Encoding.ASCII.GetBytes(name.Device));
            var session = await AskAsync(data, hello, HislipType.InitializeResponse, deadline, ct);

            control = await TcpChannel.ConnectAsync(name.Host, name.Port.Value, deadline, ct);
            var join = new HislipMessage(HislipType.AsyncInitialize, 0, session.Parameter & 0xFFFF);
            await AskAsync(control, join, HislipType.AsyncInitializeResponse, deadline, ct);

            var size = HislipMessage.Size(HislipType.AsyncMaximumMessageSize);
            payloadLimit = (await AskAsync(control, size, HislipType.AsyncMaximumMessageSizeResponse, deadline, ct)).PayloadLimit;
            Restart(session.Control);
        }
        catch
        {
            Close();
            throw;
        }
    }

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        var deadline = new Deadline(timeout);
        DropNotices();
        if (!overlapped)
        {
            reply.Clear();
        }

        while (!message.IsEmpty)
        {
            var piece = message[..Math.Min(payloadLimit, message.Length)];
            message = message[piece.Length..];
            var type = message.IsEmpty ? HislipType.DataEnd : HislipType.Data;
            await Data.SendAsync(new HislipMessage(type, replyDelivered ? (byte)1 : (byte)0, nextId, piece).Encode(), deadline, ct);
            replyDelivered = false;
            nextId = unchecked(nextId + 2);
        }
    }

    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        var deadline = new Deadline(timeout);
        while (!reply.Any)
        {
            var message = Checked(await HislipMessage.ReceiveAsync(Data, deadline, ct));
            if (AnswersLastMessage(message))
            {
                reply.Set(message.Payload, message.Type == HislipType.DataEnd);
            }

            if (!reply.Any && deadline.HasPassed && Data.Buffered.IsEmpty)
            {
                throw deadline.NoReply();
            }
        }

        var received = reply.Take(buffer);
        replyDelivered |= received.End;
        return received;
    }

    public async ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        var deadline = new Deadline(timeout);
        try
        {
            var preferred = await AskAsync(Control, new(HislipType.AsyncDeviceClear), HislipType.AsyncDeviceClearAcknowledge, deadline, ct);
            var complete = new HislipMessage(HislipType.DeviceClearComplete, (byte)(preferred.Control & OverlappedBit));
            Restart((await AskAsync(Data, complete, HislipType.DeviceClearAcknowledge, deadline, ct)).Control);
        }
        catch
        {
            // In the middle of a clear the instrument discards commands, with no error.
            Close();
            throw;
        }
    }

    public ValueTask DisposeAsync()
    {
        Close();
        return ValueTask.CompletedTask;
    }

    static HislipMessage Checked(HislipMessage message)
    {
        if (message.Type is HislipType.Error or HislipType.FatalError)
        {
            throw new TransportException(
                TransportFault.Protocol,
                Invariant($"HiSLIP error {message.Control}: {WireText.Escape(Encoding.Latin1.GetString(message.Payload.Span))}"),
                "Check the device name, which is usually hislip0, and close the other programs that use the instrument.");
        }

        return message;
    }

    static async ValueTask<HislipMessage> AskAsync(
        TcpChannel channel, HislipMessage question, HislipType answer, Deadline deadline, CancellationToken ct)
    {
        await channel.SendAsync(question.Encode(), deadline, ct);
        do
        {
            var message = Checked(await HislipMessage.ReceiveAsync(channel, deadline, ct));
            if (message.Type == answer)
            {
                return message;
            }
        }
        while (!deadline.HasPassed);

        throw deadline.NoReply();
    }

    bool AnswersLastMessage(HislipMessage message) =>
        message.Type is HislipType.Data or HislipType.DataEnd
        && (overlapped || message.Parameter == unchecked(nextId - 2) || message is { Type: HislipType.Data, Parameter: AnyId });

    // Service requests and notices of interrupted queries would otherwise fill the control channel during a night.
    void DropNotices()
    {
        Control.TryFill();
        while (HislipMessage.TryTake(Control, out var notice))
        {
            Checked(notice);
        }
    }

    void Restart(byte features)
    {
        overlapped = (features & OverlappedBit) != 0;
        replyDelivered = false;
        nextId = HislipMessage.FirstId;
        reply.Clear();
    }

    void Close()
    {
        data?.Dispose();
        control?.Dispose();
        data = control = null;
        reply.Clear();
    }
}
