using System.Text;
using Bench.Visa;

namespace Bench.Simulation;

/// <summary>One connection to a simulated instrument. Replies queue up until they are read, as on a socket.</summary>
internal sealed class SimulatedTransport(SimulatedInstrument instrument, Lock mutex, Uptime time, TimeSpan commandTime) : ITransport
{
    const string Remedy = "The instrument is simulated: check the command, and the Simulator:Faults settings.";

    readonly List<ReplyPiece> replies = [];
    TaskCompletionSource? reader;
    bool isOpen;
    int restartsAtOpen;

    FaultInjector Faults => instrument.Faults;

    public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        lock (mutex)
        {
            replies.Clear();
            isOpen = true;
            restartsAtOpen = instrument.Restarts;
            if (Faults.StartsOrContinues(FaultKind.LinkDown) || Faults.IsActive(FaultKind.Reboot))
            {
                throw Disconnect("the connection was refused");
            }

            if (Faults.OccursAtStart(FaultKind.Greeting))
            {
                replies.Add(new(time.Now, Faults.OneOf("\n", "Welcome to the SCPI server\r\n", "Connection open\r\nReady\r\n"), false));
            }
        }

        return ValueTask.CompletedTask;
    }

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        // The end of the write stands for END, so the last line needs no terminator.
        foreach (var line in Encoding.Latin1.GetString(message.Span).Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            await time.WaitAsync(time.Now + (commandTime * CountCommands(line)), null, ct).ConfigureAwait(false);
            lock (mutex)
            {
                SendToInstrument(line, time.Now);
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
            lock (mutex)
            {
                RequireOpen();
                var now = time.Now;
                if (replies.Count > 0 && replies[0].Due <= now)
                {
                    return Deliver(buffer.Span);
                }

                if (now >= deadline)
                {
                    throw new TransportException(TransportFault.Timeout, $"no reply in {Quantities.FormatDuration(timeout)}", Remedy);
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
        lock (mutex)
        {
            RequireOpen();
            replies.RemoveAll(piece => !piece.IsLate);
        }

        return ValueTask.CompletedTask;
    }

    public ValueTask DisposeAsync()
    {
        lock (mutex)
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

    void SendToInstrument(string message, TimeSpan now)
    {
        RequireOpen();
        if (Faults.Occurs(FaultKind.Reboot))
        {
            Faults.Activate(FaultKind.Reboot);
            instrument.Restarts++;
            instrument.PowerUp(now);
            throw Disconnect("the instrument closed the connection");
        }

        if (Faults.StartsOrContinues(FaultKind.LinkDown))
        {
            throw Disconnect("the connection was lost");
        }

        // A writer does not hear of a drop at once, and cannot tell whether its message got through.
        var drops = Faults.Occurs(FaultKind.Drop);
        isOpen = !drops;
        if (!Faults.StartsOrContinues(FaultKind.Hang) && (!drops || Faults.OneOf(true, false)))
        {
            var reply = instrument.Execute(message, now);
            Faults.Send(replies, message, reply, now, instrument.RepliesFrom);
        }

        WakeReader();
    }

    Received Deliver(Span<byte> buffer)
    {
        var (_, text, end, _) = replies[0];
        var count = Encoding.Latin1.GetBytes(text.AsSpan(0, Math.Min(text.Length, buffer.Length)), buffer);
        if (count < text.Length)
        {
            replies[0] = replies[0] with { Text = text[count..] };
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
        if (!isOpen || restartsAtOpen != instrument.Restarts)
        {
            throw Disconnect("the connection is closed");
        }
    }

    TransportException Disconnect(string cause)
    {
        isOpen = false;
        WakeReader();
        return new(TransportFault.Disconnected, cause, Remedy);
    }
}
