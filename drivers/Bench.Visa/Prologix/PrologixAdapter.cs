using System.Text;
using static System.FormattableString;

namespace Bench.Visa;

/// <summary>A Prologix GPIB adapter, shared by the instruments on its bus, which take turns.</summary>
sealed class PrologixAdapter : IAsyncDisposable
{
    const int Baud = 115_200;
    const char Escape = '\x1B';
    const char EndMark = '\x04';

    // The adapter gives up a read after this silence. It is short, so that one slow instrument does not hold the bus.
    const int TurnMs = 300;

    static readonly TimeSpan Silence = TimeSpan.FromMilliseconds(TurnMs + 50);
    static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);
    static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(2);
    static readonly Dictionary<ResourceName, PrologixAdapter> InUse = [];

    readonly ResourceName name;
    readonly ITransport link;
    readonly SemaphoreSlim turn = new(1);
    readonly byte[] buffer = new byte[4096];
    int users;
    string? version;
    string? addressed;

    PrologixAdapter(ResourceName name, SerialSettings serial)
    {
        this.name = name;
        link = Transports.Create(name, new(), serial with { Baud = serial.Baud ?? Baud });
    }

    /// <summary>The one adapter of this name. Each user disposes it once, and the last closes it.</summary>
    public static PrologixAdapter Share(ResourceName name, SerialSettings serial)
    {
        lock (InUse)
        {
            var adapter = InUse.TryGetValue(name, out var known) ? known : InUse[name] = new(name, serial);
            adapter.users++;
            return adapter;
        }
    }

    /// <summary>Connects, unless the connection that other instruments are using proves to be good.</summary>
    public async Task OpenAsync(Deadline deadline, CancellationToken ct)
    {
        var wasConnected = version is not null;
        try
        {
            await InTurnAsync(() => SynchroniseAsync(new(), deadline, ct), deadline, ct);
        }
        catch (TransportException) when (wasConnected && !deadline.HasPassed)
        {
            await InTurnAsync(() => Task.CompletedTask, deadline, ct);
        }
    }

    public Task WriteAsync(string address, ReadOnlySpan<byte> message, Deadline deadline, CancellationToken ct)
    {
        var escaped = new StringBuilder();
        foreach (var c in Encoding.Latin1.GetString(message))
        {
            if (c is '\r' or '\n' or '+' or Escape)
            {
                escaped.Append(Escape);
            }

            escaped.Append(c);
        }

        return InTurnAsync(() => SendToAsync(address, escaped.ToString(), deadline, ct), deadline, ct);
    }

    public Task ClearAsync(string address, Deadline deadline, CancellationToken ct) =>
        InTurnAsync(() => SendToAsync(address, "++clr", deadline, ct), deadline, ct);

    /// <summary>Lets an instrument talk for one turn, to its end: what was left unread would go to another instrument.</summary>
    public async Task<(byte[] Data, bool End)> ListenAsync(string address)
    {
        var received = new StringBuilder();
        await InTurnAsync(
            async () =>
            {
                await SendToAsync(address, "++read eoi", new(AnswerTime), CancellationToken.None);
                try
                {
                    do
                    {
                        await ReceiveAsync(received, Silence, CancellationToken.None);
                    }
                    while (received[^1] != EndMark);
                }
                catch (TransportException e) when (e.Fault == TransportFault.Timeout)
                {
                    // The instrument had nothing to say yet, or does not assert EOI.
                }

                await SynchroniseAsync(received, new(AnswerTime), CancellationToken.None);
            },
            Deadline.Never,
            CancellationToken.None);
        var ends = received.Length > 0 && received[^1] == EndMark;
        return (Encoding.Latin1.GetBytes(received.ToString(0, received.Length - (ends ? 1 : 0))), ends);
    }

    public async ValueTask DisposeAsync()
    {
        await turn.WaitAsync();
        try
        {
            lock (InUse)
            {
                if (--users > 0)
                {
                    return;
                }

                InUse.Remove(name);
            }

            await link.DisposeAsync();
        }
        finally
        {
            turn.Release();
        }
    }

    async Task InTurnAsync(Func<Task> work, Deadline deadline, CancellationToken ct)
    {
        if (!await turn.WaitAsync(deadline.WithGrace().Milliseconds, ct))
        {
            throw deadline.Missed("the GPIB bus did not become free");
        }

        try
        {
            if (version is null)
            {
                await ConnectAsync(deadline.Milliseconds == int.MaxValue ? new(AnswerTime) : deadline, ct);
            }

            await work();
        }
        catch
        {
            // The adapter's state is not known, so whoever is next connects again.
            version = null;
            throw;
        }
        finally
        {
            turn.Release();
        }
    }

    async Task ConnectAsync(Deadline deadline, CancellationToken ct)
    {
        addressed = null;
        await link.OpenAsync(deadline.Remaining, ct);
        version = await AskVersionAsync(deadline, ct);

        // A Prologix saves each change of address to its EEPROM until told not to. An AR488 saves only on ++savecfg, whatever follows it.
        var stopSaving = version.Contains("AR488", StringComparison.OrdinalIgnoreCase) ? "" : "++savecfg 0\n";
        await SendAsync(
            stopSaving + "++mode 1\n++auto 0\n++eos 3\n++eoi 1\n++eot_enable 1\n"
                + Invariant($"++eot_char {(int)EndMark}\n++read_tmo_ms {TurnMs}"),
            deadline,
            ct);

        // A complaint about one of these must not be taken for an instrument's reply.
        await SynchroniseAsync(new(), deadline, ct);
    }

    async Task<string> AskVersionAsync(Deadline deadline, CancellationToken ct)
    {
        await SendAsync("++ver", deadline, ct);
        var received = new StringBuilder();
        await ReceiveUntilAsync(received, "\n", deadline, ct);

        // Stale bytes may come first. The version is the last line before a pause.
        try
        {
            while (!deadline.HasPassed)
            {
                await ReceiveAsync(received, Pause, ct);
            }
        }
        catch (TransportException e) when (e.Fault == TransportFault.Timeout)
        {
            // That is the pause.
        }

        var lines = received.ToString();
        return lines[(lines.TrimEnd().LastIndexOf('\n') + 1)..];
    }

    /// <summary>Asks for the version, which proves that all that the adapter had to pass on has come.</summary>
    async Task SynchroniseAsync(StringBuilder received, Deadline deadline, CancellationToken ct)
    {
        await SendAsync("++ver", deadline, ct);
        await ReceiveUntilAsync(received, version!, deadline, ct);
        received.Length -= version!.Length;
    }

    async Task ReceiveUntilAsync(StringBuilder received, string ending, Deadline deadline, CancellationToken ct)
    {
        try
        {
            do
            {
                if (deadline.HasPassed)
                {
                    throw deadline.NoReply();
                }

                await ReceiveAsync(received, deadline.Remaining, ct);
            }
            while (received.Length < ending.Length || received.ToString(received.Length - ending.Length, ending.Length) != ending);
        }
        catch (TransportException e) when (e.Fault == TransportFault.Timeout)
        {
            throw new TransportException(
                TransportFault.Disconnected,
                $"no Prologix adapter answered ++ver in {deadline}",
                "Check the adapter's address or port, its power and its cable.",
                e);
        }
    }

    async Task ReceiveAsync(StringBuilder received, TimeSpan timeout, CancellationToken ct)
    {
        var piece = await link.ReadAsync(buffer, timeout, ct);
        if (received.Append(Encoding.Latin1.GetString(buffer, 0, piece.Count)).Length > TcpChannel.LongestMessage)
        {
            throw Faults.Protocol("a reply from the GPIB bus is over 1 MiB");
        }
    }

    Task SendToAsync(string address, string line, Deadline deadline, CancellationToken ct)
    {
        var change = address == addressed ? "" : $"++addr {address}\n";
        addressed = address;
        return SendAsync(change + line, deadline, ct);
    }

    Task SendAsync(string lines, Deadline deadline, CancellationToken ct) =>
        link.WriteAsync(Encoding.Latin1.GetBytes(lines + "\n"), deadline.Remaining, ct).AsTask();
}
