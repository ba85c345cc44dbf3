using System.Text;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>
/// The conversation with one address, which all roles there share. It makes sure that a reply belongs to its query:
/// after any failure it is out of step, and sends nothing more until it has asked for the identity and seen the answer.
/// </summary>
sealed class Wire(ITransport transport, InstrumentSettings settings, TimeProvider clock) : IAsyncDisposable
{
    public const string UsualIdentityQuery = "*IDN?";
    const int MostStrayLines = 32;

    readonly LineReader reader = new(transport, clock);
    readonly List<string> unanswered = [];
    readonly string identify = settings.Commands.Identify ?? UsualIdentityQuery;
    readonly string terminator = settings.Terminator switch { Terminator.Cr => "\r", Terminator.Crlf => "\r\n", _ => "\n" };
    bool isOpen;
    bool inStep;
    int identitiesOwed;
    long? firstTried;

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

    /// <summary>Whether the error queue was found never to empty, so that it says nothing about any one command.</summary>
    public bool ErrorQueueIsStuck { get; set; }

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
            await (Identity == "" ? LearnIdentityAsync(ct) : AwaitIdentityAsync(ct));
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
        try
        {
            await WriteAsync(message, ct);
            return answered ? await ReadAsync(passOverIdentity: !message.Equals(identify, StringComparison.OrdinalIgnoreCase), ct) : "";
        }
        catch (Exception error) when (error is TransportException or OperationCanceledException)
        {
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
    }

    public ValueTask DisposeAsync() => transport.DisposeAsync();

    // Two answers in a row must agree, since the first line may be a greeting and any line may be cut short.
    async ValueTask LearnIdentityAsync(CancellationToken ct)
    {
        var last = "";
        for (var i = 0; i < MostStrayLines; i++)
        {
            await WriteAsync(identify, ct);
            var line = await ReadAsync(passOverIdentity: false, ct);
            if (line == last)
            {
                Identity = line;
                await PassOverAsync(i - 1, ct);
                return;
            }

            last = line;
        }

        throw new TransportException(
            TransportFault.Protocol, $"its identity keeps changing: \"{WireText.Escape(last)}\"", Remedies.WrongAddress);
    }

    // For each line of a greeting one answer is still to come. Cut short, it would run into the reply to the next query.
    async ValueTask PassOverAsync(int lines, CancellationToken ct)
    {
        try
        {
            for (var i = 0; i < lines; i++)
            {
                await ReadAsync(passOverIdentity: false, ct);
            }
        }
        catch (TransportException error) when (error.Fault == TransportFault.Timeout)
        {
            reader.TakeUnread();
        }
    }

    // Replies come in order, so whatever was late comes before the identity. If earlier requests for it are still owed, the one
    // that arrives may be one of those: then all are awaited, or a whole timeout of silence.
    async ValueTask AwaitIdentityAsync(CancellationToken ct)
    {
        await WriteAsync(identify, ct);
        identitiesOwed++;
        var line = "";
        for (var i = 0; i < MostStrayLines; i++)
        {
            try
            {
                line = await ReadAsync(passOverIdentity: false, ct);
            }
            catch (TransportException error) when (error.Fault == TransportFault.Timeout && line != "")
            {
                break;
            }

            if (line == Identity && --identitiesOwed == 0)
            {
                break;
            }
        }

        identitiesOwed = line == Identity ? 0 : throw new TransportException(
            TransportFault.Protocol, $"it answers \"{WireText.Escape(line)}\", not \"{WireText.Escape(Identity)}\" as before",
            Remedies.WrongAddress);
    }

    ValueTask WriteAsync(string message, CancellationToken ct)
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
        return transport.WriteAsync(Encoding.ASCII.GetBytes(message + terminator), Timeout, ct);
    }

    async ValueTask<string> ReadAsync(bool passOverIdentity, CancellationToken ct)
    {
        for (var i = 0; i < 2 * MostStrayLines; i++)
        {
            var line = await reader.ReadAsync(Timeout, ct);
            if (!IsEcho(line) && !(passOverIdentity && line == Identity))
            {
                unanswered.Clear();
                return line;
            }
        }

        throw new TransportException(TransportFault.Protocol, "it repeats itself without answering", Remedies.WrongAddress);
    }

    bool IsEcho(string line) => SkipsEchoes && unanswered.Remove(line);

    bool IsExpectedStray(string line) => line == Identity || IsEcho(line);
}
