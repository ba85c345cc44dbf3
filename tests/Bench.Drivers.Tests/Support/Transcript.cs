using System.Text;
using System.Text.RegularExpressions;

namespace Bench.Drivers.Tests;

/// <summary>
/// An instrument that expects exactly one conversation: <c>&gt;</c> is sent to it, <c>&lt;</c> is its reply with a terminator,
/// <c>=</c> is raw bytes with escapes, and <c>!</c> is a timeout, a drop, a clear or a new connection.
/// An indented line goes on with the last.
/// </summary>
sealed class Transcript(string script, string terminator = "\n") : ITransport
{
    public const string NoError = "0,\"No error\"";
    public const string NoOldErrors = $"> SYST:ERR?\n< {NoError}";

    readonly Queue<string> steps = new(
        Regex.Replace(script.ReplaceLineEndings("\n"), @"\n +", "").Split('\n', StringSplitOptions.RemoveEmptyEntries));
    readonly PendingReply reply = new();
    bool wasOpened;

    public VirtualClock Clock { get; } = new();

    public List<string> Notices { get; } = [];

    /// <summary>The opening of every conversation: the identity is asked for until two answers agree.</summary>
    public static string Hello(string identity, string query = "*IDN?") => $"> {query}\n< {identity}\n> {query}\n< {identity}";

    /// <summary>The options are asked for alone, and twice.</summary>
    public static string Options(string options) => Hello(options, "*OPT?");

    /// <summary>Commands that only the error queue confirms.</summary>
    public static string Unread(params string[] commands) =>
        string.Join('\n', commands.Select(command => $"> {command}\n> *WAI;:SYST:ERR?\n< {NoError}"));

    /// <summary>One setting, its read-back and a query of the error queue.</summary>
    public static string Confirmed(string command, string reply) =>
        $"> {command}\n> *WAI;:{QueryOf(command)};:SYST:ERR?\n< {reply};{NoError}";

    /// <summary>Several settings in one message, each of which reads back as it was sent.</summary>
    public static string Confirmed(string[] commands) =>
        $"> {string.Join(";:", commands)}\n> *WAI;:{ReadBack(commands).Replace("\n", ";:SYST:ERR?\n")};{NoError}";

    /// <summary>Settings that take several messages, and so are all read once more at the end.</summary>
    public static string ConfirmedTwice(string[] commands) =>
        string.Join('\n', [.. commands.Chunk(8).Select(Confirmed), .. commands.Chunk(8).Select(batch => $"> {ReadBack(batch)}")]);

    /// <summary>The read-back, before any change, of the settings that would show a reset.</summary>
    public static string Holds(string queries, string replies) => $"> {queries}\n< {replies}";

    /// <summary>Connects one driver, lets a test use it, and insists that the whole script was used.</summary>
    public async Task PlayAsync<T>(Role role, InstrumentSettings settings, Func<T, Task> use)
    {
        var services = new RackServices(Clock, (_, _) => this)
        {
            Intercept = (name, make) => name.Text == "CLOCK" ? make() : this,
            Notify = (_, text) => Notices.Add(text),
        };

        // The script is of an instrument whose dialect is known, so nothing is sent to find it out.
        var replies = settings.Replies with { Done = Catalogue.Resolve(role, settings).Replies.Done ?? "" };
        var driver = Catalogue.Create(role, settings with { Resource = "SIM::script", Compound = true, Replies = replies }, new(services));
        await driver.IdentifyAsync(TestSetup.Ct);
        await driver.InitialiseAsync(TestSetup.Ct);
        await use(Assert.IsAssignableFrom<T>(driver));
        Assert.Empty(steps);
    }

    public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        (var isAgain, wasOpened) = (wasOpened, true);
        return isAgain ? Expect("! open") : default;
    }

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct) => Expect("! clear");

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        var text = Encoding.Latin1.GetString(message.Span);
        Assert.EndsWith(terminator, text, StringComparison.Ordinal);
        return Expect($"> {text[..^terminator.Length]}");
    }

    public ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        if (!reply.Any)
        {
            var step = Next();
            Clock.Advance(step == "! timeout" ? timeout : TimeSpan.Zero);
            var bytes = step switch
            {
                ['<', ' ', .. var line] => line + terminator,
                ['=', ' ', .. var raw] => Regex.Unescape(raw),
                "! timeout" => throw new TransportException(TransportFault.Timeout, "timeout", "Wait."),
                "! drop" => throw new TransportException(TransportFault.Disconnected, "the connection dropped", "Plug it in."),
                _ => throw new InvalidOperationException($"The driver reads, but the script has: {step}"),
            };
            reply.Set(Encoding.Latin1.GetBytes(bytes), endsReply: false);
        }

        return new(reply.Take(buffer));
    }

    public ValueTask DisposeAsync() => default;

    static string QueryOf(string command) => command.Split(' ')[0] + "?";

    static string ReadBack(string[] commands) =>
        $"{string.Join(";:", commands.Select(QueryOf))}\n< {string.Join(';', commands.Select(command => command.Split(' ')[1]))}";

    string Next() => steps.TryDequeue(out var step) ? step : "(its end)";

    ValueTask Expect(string done)
    {
        var step = Next();
        Assert.True(step == done, $"The script has\n{step}\nbut the driver did\n{done}");
        return default;
    }
}
