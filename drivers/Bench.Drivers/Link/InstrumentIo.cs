using System.Text;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>
/// Line-based I/O with one address, which all roles there share. It makes sure that a reply belongs to its query:
/// after any failure it is out of sync, and sends nothing more until it has queried the identity and read the reply.
/// </summary>
sealed partial class InstrumentIo(ITransport transport, InstrumentSettings settings, Dialect dialect, TimeProvider clock) : IAsyncDisposable
{
    public const string UsualIdentityQuery = "*IDN?";
    const string Acknowledgement = "OK";
    const int MostStrayLines = 32;

    readonly LineReader reader = new(transport, dialect, clock);
    readonly List<string> unanswered = [];
    readonly string identify = settings.Commands.Identify ?? UsualIdentityQuery;
    bool isOpen;
    bool isInSync;
    int pendingIdentities;
    long? firstTried;
    long lastTraffic;
    bool followsSetting;
    bool acknowledgesQueries;

    public Dialect Dialect => dialect;

    /// <summary>A longer timeout for one slow command. It ends when the I/O goes out of sync.</summary>
    public TimeSpan? LongTimeout { get; set; }

    /// <summary>Whether the last read ran out of time after part of a line had arrived.</summary>
    public bool HasUnterminatedReply => reader.HasUnterminatedReply;

    public TimeSpan Timeout { get; set; } = settings.Timeout ?? TimeSpan.FromSeconds(2);

    /// <summary>
    /// Whether a line that repeats a command is skipped. It must not be where a reply can have the form of a command.
    /// </summary>
    public bool SkipsEchoes { get; init; } = true;

    /// <summary>The instrument's answer to <see cref="IdentityQuery"/>; empty until it has been reached.</summary>
    public string Identity { get; private set; } = "";

    /// <summary>Whether a connection was ever made, so that something is known to be at this address.</summary>
    public bool WasReached { get; private set; }

    /// <summary>The time since the first try to connect.</summary>
    public TimeSpan Age => clock.GetElapsedTime(firstTried ?? clock.GetTimestamp());

    public string IdentityQuery => identify;

    /// <summary>How often the I/O went out of sync. Each time, the instrument may have been restarted.</summary>
    public int SyncLosses { get; private set; }

    /// <summary>Connects and synchronises, if either is needed.</summary>
    public async ValueTask SynchroniseAsync(CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        if (isInSync && Array.TrueForAll(reader.TakeUnread(), IsExpectedStray))
        {
            return;
        }

        MarkOutOfSync();
        firstTried ??= clock.GetTimestamp();
        var wasOpen = isOpen;
        isOpen = false;
        await (wasOpen ? transport.ClearAsync(Timeout, ct) : transport.OpenAsync(Timeout, ct));
        reader.TakeUnread();
        isOpen = true;
        WasReached = true;
        try
        {
            if (Identity == "")
            {
                await LearnIdentityAsync(ct);
            }
            else
            {
                await AwaitIdentityAsync(ct);
            }

            isInSync = true;
        }
        catch (TransportException error)
        {
            // A connection whose other end has been restarted stays silent, so clearing and opening take turns.
            isOpen = !wasOpen && error.Fault != TransportFault.Disconnected;
            throw;
        }
    }

    /// <summary>Sends a message, and reads one line if it is answered.</summary>
    public async ValueTask<string> ExchangeAsync(string message, bool answered, CancellationToken ct)
    {
        await SynchroniseAsync(ct);
        var mayBeAnswered = !answered && dialect.Acknowledges != false;
        var isBackToBack = followsSetting || mayBeAnswered;
        followsSetting = !answered && !mayBeAnswered;
        try
        {
            await WriteAsync(message, ct);
            var asksIdentity = message.Equals(identify, StringComparison.OrdinalIgnoreCase);
            var reply = answered ? await ReadAsync(skipIdentity: !asksIdentity, ct) : "";
            if (mayBeAnswered)
            {
                // Whatever comes before the identity is its answer to the setting.
                dialect.NoteAnswer(message, await AwaitIdentityAsync(ct));
            }

            if (isBackToBack)
            {
                dialect.NoteBackToBackMessage(failed: false);
            }

            return reply;
        }
        catch (Exception error) when (error is TransportException or OperationCanceledException)
        {
            if (isBackToBack && error is TransportException)
            {
                dialect.NoteBackToBackMessage(failed: true);
            }

            isOpen = error is not TransportException { Fault: TransportFault.Disconnected };
            MarkOutOfSync();
            throw;
        }
    }

    /// <summary>Sends a command although the I/O is out of sync: an instrument that no longer answers may still listen.</summary>
    public async ValueTask SendWithoutReplyAsync(string command, CancellationToken ct)
    {
        try
        {
            if (!isOpen)
            {
                await transport.OpenAsync(Timeout, ct);
                isOpen = true;
            }

            if (!isInSync)
            {
                await WriteAsync(command, ct);
            }
        }
        catch (TransportException)
        {
            isOpen = false;
        }
    }

    /// <summary>Marks the I/O as out of sync, because a reply could not be read.</summary>
    public void MarkOutOfSync()
    {
        if (isInSync)
        {
            SyncLosses++;
        }

        isInSync = false;
        followsSetting = false;
        LongTimeout = null;
    }

    public ValueTask DisposeAsync() => transport.DisposeAsync();

    async ValueTask WriteAsync(string message, CancellationToken ct)
    {
        if (message.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw new ArgumentException("A message is one line of printable ASCII.", nameof(message));
        }

        if (unanswered.Count == MostStrayLines)
        {
            unanswered.RemoveAt(0);
        }

        unanswered.Add(message);
        if (dialect.Gap - clock.GetElapsedTime(lastTraffic) is { Ticks: > 0 } left)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds)), clock, ct);
        }

        await transport.WriteAsync(Encoding.ASCII.GetBytes(message + dialect.TerminatorText), Timeout, ct);
        lastTraffic = clock.GetTimestamp();
    }

    async ValueTask<string> ReadAsync(bool skipIdentity, CancellationToken ct)
    {
        for (var i = 0; i < 2 * MostStrayLines; i++)
        {
            var line = await reader.ReadAsync(LongTimeout ?? Timeout, ct);
            lastTraffic = clock.GetTimestamp();

            // No identity is "OK", so an instrument that says it here says it to every message.
            acknowledgesQueries |= Identity == "" && line == Acknowledgement && settings.Replies.Done is null;
            if (!IsEcho(line) && !IsAcknowledgement(line) && !(skipIdentity && line == Identity))
            {
                unanswered.Clear();
                return line;
            }
        }

        throw new TransportException(
            TransportFault.Protocol, "the instrument keeps repeating earlier lines, and does not answer the query", Remedies.WrongAddress);
    }

    bool IsEcho(string line) => SkipsEchoes && unanswered.Remove(line);

    bool IsAcknowledgement(string line) => acknowledgesQueries && line == Acknowledgement;

    bool IsExpectedStray(string line) => line == Identity || IsEcho(line) || IsAcknowledgement(line);
}
