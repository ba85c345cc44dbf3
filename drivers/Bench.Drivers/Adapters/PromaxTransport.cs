using System.Text;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>
/// Turns a Promax meter's handshake into lines. The meter answers XOFF, ACK or NAK, a line if it was asked for one, and XON;
/// it also sends XON every second while idle. What comes out is that line, <c>ACK</c> or <c>NAK</c>.
/// </summary>
sealed class PromaxTransport(ITransport inner, TimeProvider clock) : ITransport
{
    const byte Ack = 0x06, Xon = 0x11, Nak = 0x15;
    const byte TelnetWill = 251, TelnetCommand = 255;

    readonly byte[] raw = new byte[512];
    readonly PendingReply reply = new();
    bool isQuery;
    string handshake = "";
    int telnetBytesLeft;

    public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        Reset();
        return inner.OpenAsync(timeout, ct);
    }

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct)
    {
        Reset();
        return inner.ClearAsync(timeout, ct);
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        isQuery = message.Span.StartsWith("*?"u8);
        return inner.WriteAsync(message, timeout, ct);
    }

    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        for (var start = clock.GetTimestamp(); !reply.Any;)
        {
            // The idle XONs would keep the timeout underneath from ever running out.
            var left = timeout - clock.GetElapsedTime(start);
            if (left <= TimeSpan.Zero)
            {
                throw new TransportException(TransportFault.Timeout, "the receiver sent only its idle signal (XON)", Remedies.Unreadable);
            }

            var received = await inner.ReadAsync(raw, left, ct);
            reply.Set(Encoding.Latin1.GetBytes(Translate(raw.AsSpan(0, received.Count))), endsReply: false);
        }

        return reply.Take(buffer);
    }

    public ValueTask DisposeAsync() => inner.DisposeAsync();

    void Reset()
    {
        reply.Clear();
        handshake = "";
        telnetBytesLeft = 0;
    }

    string Translate(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder();
        foreach (var next in bytes)
        {
            switch (next)
            {
                // A Telnet option is offered in three bytes, and needs no answer.
                case var _ when telnetBytesLeft > 0:
                    telnetBytesLeft = telnetBytesLeft == 2 && next >= TelnetWill ? 1 : 0;
                    break;
                case TelnetCommand:
                    telnetBytesLeft = 2;
                    break;
                case Nak:
                    handshake = "NAK\r";
                    break;
                case Ack:
                    handshake = isQuery ? "" : "ACK\r";
                    break;

                // The meter takes no command before its XON, so ACK or NAK is held back until then.
                case Xon:
                    text.Append(handshake);
                    handshake = "";
                    break;
                case >= (byte)' ' or (byte)'\r' or (byte)'\n':
                    text.Append((char)next);
                    break;
            }
        }

        return text.ToString();
    }
}
