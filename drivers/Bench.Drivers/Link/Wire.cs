using System.Text;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>
/// The conversation with one address, which all roles there share. It makes sure that a reply belongs to its query:
/// after any failure it is out of step, and sends nothing more until it has asked for the identity and seen the answer.
/// </summary>
sealed partial class Wire(ITransport transport, InstrumentSettings settings, Dialect dialect, TimeProvider clock) : IAsyncDisposable
{
    public const string UsualIdentityQuery = "*IDN?";
    const string Acknowledgement = "OK";
    const int MostStrayLines = 32;

    readonly LineReader reader = new(transport, dialect, clock);
    readonly List<string> unanswered = [];
    readonly string identify = settings.Commands.Identify ?? UsualIdentityQuery;
    bool isOpen;
    bool inStep;
    int identitiesOwed;
    long? firstTried;
    long lastTraffic;
    bool followsSetting;
    bool acknowledgesQueries;

    public Dialect Dialect => dialect;

    /// <summary>A longer timeout for one slow command. It lapses when the conversation breaks off.</summary>
    public TimeSpan? LongTimeout { get; set; }

    /// <summary>Whether the last read ran out of time with part of a line in hand.</summary>
    public bool HasUnendedReply => reader.HasUnendedReply;

    public TimeSpan Timeout { get; set; } = settings.Timeout ?? TimeSpan.FromSeconds(2);

    /// <summary>
    /// Whether a line that repeats a command is passed over. It must not be where a reply can have the form of a command.
    /// </summary>
    public bool SkipsEchoes { get; init; } = true;

    /// <summary>The instrument's answer to <see cref="IdentityQuery"/>; empty until it has been reached.</summary>
    public string Identity { get; private set; } = "";

    /// <summary>Whether a connection was ever made, so that something is known to be at this address.</summary>
    public bool WasReached { get; private set; }

    /// <summary>The time since the first try to connect.</summary>
    public TimeSpan Age => clock.GetElapsedTime(firstTried ?? clock.GetTimestamp());

    public string IdentityQuery => identify;

    /// <summary>How often the conversation broke off. Each time, the instrument may have been restarted.</summary>
    public int Interruptions { get; private set; }

    /// <summary>Connects and gets in step, if either is needed.</summary>
    public async ValueTask ReadyAsync(CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        if (inStep && Array.TrueForAll(reader.TakeUnread(), IsExpectedStray))
        {
            return;
        }

        Distrust();
        firstTried ??= clock.GetTimestamp();
        var wasOpen = isOpen;
        isOpen = false;
        await (wasOpen ? transport.ClearAsync(Timeout, ct) : transport.OpenAsync(Timeout, ct));
        reader.TakeUnread();
        (isOpen, WasReached) = (true, true);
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

            inStep = true;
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
        await ReadyAsync(ct);
        var mayBeAnswered = !answered && dialect.Acknowledges != false;
        var isClose = followsSetting || mayBeAnswered;
        followsSetting = !answered && !mayBeAnswered;
        try
        {
            await WriteAsync(message, ct);
            var asksIdentity = message.Equals(identify, StringComparison.OrdinalIgnoreCase);
            var reply = answered ? await ReadAsync(passOverIdentity: !asksIdentity, ct) : "";
            if (mayBeAnswered)
            {
                // Whatever comes before the identity is its answer to the setting.
                dialect.NoteAnswer(message, await AwaitIdentityAsync(ct));
            }

            if (isClose)
            {
                dialect.NoteCloseMessage(failed: false);
            }

            return reply;
        }
        catch (Exception error) when (error is TransportException or OperationCanceledException)
        {
            if (isClose && error is TransportException)
            {
                dialect.NoteCloseMessage(failed: true);
            }

            isOpen = error is not TransportException { Fault: TransportFault.Disconnected };
            Distrust();
            throw;
        }
    }

    /// <summary>Sends a command although the wire is out of step: an instrument that no longer answers may still listen.</summary>
    public async ValueTask ShoutAsync(string command, CancellationToken ct)
    {
        try
        {
            if (!isOpen)
            {
                await transport.OpenAsync(Timeout, ct);
                isOpen = true;
            }

            if (!inStep)
            {
                await WriteAsync(command, ct);
            }
        }
        catch (TransportException)
        {
            isOpen = false;
        }
    }

    /// <summary>Marks the wire as out of step, because a reply made no sense.</summary>
    public void Distrust()
    {
        Interruptions += inStep ? 1 : 0;
        inStep = false;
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

    async ValueTask<string> ReadAsync(bool passOverIdentity, CancellationToken ct)
    {
        for (var i = 0; i < 2 * MostStrayLines; i++)
        {
            var line = await reader.ReadAsync(LongTimeout ?? Timeout, ct);
            lastTraffic = clock.GetTimestamp();

            // No identity is "OK", so an instrument that says it here says it to every message.
            acknowledgesQueries |= Identity == "" && line == Acknowledgement && settings.Replies.Done is null;
            if (!IsEcho(line) && !IsAcknowledgement(line) && !(passOverIdentity && line == Identity))
            {
                unanswered.Clear();
                return line;
            }
        }

        throw new TransportException(TransportFault.Protocol, "it repeats itself without answering", Remedies.WrongAddress);
    }

    bool IsEcho(string line) => SkipsEchoes && unanswered.Remove(line);

    bool IsAcknowledgement(string line) => acknowledgesQueries && line == Acknowledgement;

    bool IsExpectedStray(string line) => line == Identity || IsEcho(line) || IsAcknowledgement(line);
}
