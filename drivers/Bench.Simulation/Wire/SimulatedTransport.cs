using System.Text;
using Bench.Core;
using Bench.Visa;

namespace Bench.Simulation;

/// <summary>One connection to a simulated instrument. Replies queue up until they are read, as on a socket.</summary>
internal sealed class SimulatedTransport(SimulatedInstrument instrument, Lock gate, RackTime time, TimeSpan commandTime) : ITransport
{
    readonly List<(TimeSpan Due, string Text, bool End)> replies = [];
    TaskCompletionSource? reader;
    bool isOpen;

    public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        lock (gate)
        {
            replies.Clear();
            isOpen = true;
        }

        return ValueTask.CompletedTask;
    }

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        // The end of the write stands for END, so the last line needs no terminator.
        foreach (var line in Encoding.Latin1.GetString(message.Span).Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            await time.WaitAsync(time.Now + (commandTime * CountCommands(line)), null, ct).ConfigureAwait(false);
            lock (gate)
            {
                RequireOpen();
                if (instrument.Execute(line, time.Now) is { } reply)
                {
                    replies.Add((instrument.RepliesFrom, reply + "\n", true));
                    WakeReader();
                }
            }
        }
    }

    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        var deadline = time.After(timeout);
        while (true)
        {
            TimeSpan until;
            Task wake;
            lock (gate)
            {
                RequireOpen();
                var now = time.Now;
                if (replies.Count > 0 && replies[0].Due <= now)
                {
                    return Deliver(buffer.Span);
                }

                if (now >= deadline)
                {
                    throw new TransportException(
                        TransportFault.Timeout,
                        $"no reply in {Numbers.Format(timeout.TotalSeconds, "0.###")} s",
                        "Check that the instrument knows the query.");
                }

                until = replies.Count > 0 && replies[0].Due < deadline ? replies[0].Due : deadline;
                wake = (reader ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
            }

            await time.WaitAsync(until, wake, ct).ConfigureAwait(false);
        }
    }

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        lock (gate)
        {
            RequireOpen();
            replies.Clear();
        }

        return ValueTask.CompletedTask;
    }

    public ValueTask DisposeAsync()
    {
        lock (gate)
        {
            isOpen = false;
            WakeReader();
        }

        return ValueTask.CompletedTask;
    }

    static int CountCommands(ReadOnlySpan<char> line)
    {
        var count = 0;
        while (!line.IsEmpty)
        {
            count += SimulatedInstrument.TakeCommand(ref line).IsEmpty ? 0 : 1;
        }

        return count;
    }

    Received Deliver(Span<byte> buffer)
    {
        var (due, text, end) = replies[0];
        var count = Encoding.Latin1.GetBytes(text.AsSpan(0, Math.Min(text.Length, buffer.Length)), buffer);
        if (count < text.Length)
        {
            replies[0] = (due, text[count..], end);
            return new(count, false);
        }

        replies.RemoveAt(0);
        return new(count, end);
    }

    void WakeReader()
    {
        reader?.SetResult();
        reader = null;
    }

    void RequireOpen()
    {
        if (!isOpen)
        {
            throw new TransportException(TransportFault.Disconnected, "the connection is closed", "Connect again.");
        }
    }
}
