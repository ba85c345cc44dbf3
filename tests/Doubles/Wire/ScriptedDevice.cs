using System.Globalization;
using System.Text;
using System.Threading.Channels;
using Bench.Visa;

namespace Bench.Doubles;

/// <summary>An instrument that does what a test of a transport needs.</summary>
sealed class ScriptedDevice : ITransport
{
    readonly Channel<string> replies = Channel.CreateUnbounded<string>();
    readonly PendingReply reply = new();

    /// <summary>Each message that came, and "clear" for each clear.</summary>
    public Channel<string> Heard { get; init; } = Channel.CreateUnbounded<string>();

    /// <summary>Says something, whether or not it was asked.</summary>
    public void Say(string text) => replies.Writer.TryWrite(text);

    public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct) => default;

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        var text = Encoding.Latin1.GetString(message.Span);
        Heard.Writer.TryWrite(text);
        string[] pieces = text.Split(' ', 2) switch
        {
            ["ECHO?", var rest] => [rest],
            ["SPLIT?", var rest] => [.. rest.Select(c => c.ToString())],
            ["LONG?", var count] => [new string('7', int.Parse(count, CultureInfo.InvariantCulture)) + "\n"],
            ["DROP?\n"] => throw Faults.Dropped("the script says so"),
            _ => [],
        };
        Array.ForEach(pieces, Say);
        return default;
    }

    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        var deadline = new Deadline(timeout);
        using var limit = deadline.Link(ct);
        try
        {
            if (!reply.Any)
            {
                var text = replies.Reader.TryRead(out var ready) ? ready : await replies.Reader.ReadAsync(limit.Token);
                reply.Set(Encoding.Latin1.GetBytes(text), false);
            }

            return reply.Take(buffer);
        }
        catch (OperationCanceledException) when (!ct.IsCancellationRequested)
        {
            throw deadline.NoReply();
        }
    }

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct)
    {
        reply.Clear();
        while (replies.Reader.TryRead(out _))
        {
        }

        Heard.Writer.TryWrite("clear");
        return default;
    }

    public ValueTask DisposeAsync() => default;
}
