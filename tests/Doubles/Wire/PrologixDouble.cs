using System.Globalization;
using System.Net;
using System.Text;
using Bench.Visa;

namespace Bench.Doubles;

/// <summary>A Prologix GPIB-ETHERNET adapter as its manual describes it, in a state that no client should count on.</summary>
sealed class PrologixDouble : IAsyncDisposable
{
    readonly Dictionary<string, ITransport> bus;
    readonly TcpServer server;
    readonly SemaphoreSlim busy = new(1);
    readonly Dictionary<string, string> settings = new()
    {
        ["savecfg"] = "1",
        ["mode"] = "0",
        ["auto"] = "1",
        ["addr"] = "5",
        ["eos"] = "0",
        ["eoi"] = "0",
        ["eot_enable"] = "0",
        ["eot_char"] = "42",
        ["read_tmo_ms"] = "3000",
    };

    int connections;

    /// <summary>The instruments, already open, by their addresses as <c>++addr</c> takes them.</summary>
    public PrologixDouble(Dictionary<string, ITransport> bus)
    {
        this.bus = bus;
        server = new(new(IPAddress.Loopback, 0), ServeAsync);
    }

    public int Port => server.Port;

    public int Connections => connections;

    public int EepromWrites { get; private set; }

    public bool InstrumentsAssertEoi { get; set; } = true;

    /// <summary>Whether it is an AR488, a copy that saves its settings on each <c>++savecfg</c> and at no other time.</summary>
    public bool IsAr488 { get; set; }

    ITransport? Addressed => settings["mode"] == "1" ? bus.GetValueOrDefault(settings["addr"]) : null;

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        busy.Dispose();
    }

    static ValueTask SendAsync(TcpChannel client, string text, CancellationToken ct) =>
        client.SendAsync(Encoding.Latin1.GetBytes(text), Deadline.Never, ct);

    int Setting(string name) => int.Parse(settings[name], CultureInfo.InvariantCulture);

    async Task ServeAsync(TcpChannel client, CancellationToken ct)
    {
        Interlocked.Increment(ref connections);
        var line = new StringBuilder();
        var (escaped, pluses) = (false, 0);
        while (true)
        {
            await client.FillAsync(Deadline.Never, ct);
            var text = Encoding.Latin1.GetString(client.Buffered.Span);
            client.Consume(text.Length);
            foreach (var c in text)
            {
                if (escaped || c is not ('\r' or '\n' or '+' or '\x1B'))
                {
                    line.Append(c);
                }
                else if (c == '+' && line.Length == 0)
                {
                    pluses++;
                }
                else if (c is '\r' or '\n' && line.Length > 0)
                {
                    await RunAsync(client, line.ToString(), isCommand: pluses == 2, ct);
                    (line.Length, pluses) = (0, 0);
                }

                escaped = !escaped && c == '\x1B';
            }
        }
    }

    async Task RunAsync(TcpChannel client, string line, bool isCommand, CancellationToken ct)
    {
        await busy.WaitAsync(ct);
        try
        {
            await (isCommand ? CommandAsync(client, line, ct) : PassAsync(client, line, ct));
        }
        finally
        {
            busy.Release();
        }
    }

    async Task CommandAsync(TcpChannel client, string line, CancellationToken ct)
    {
        switch (line.Split(' ', 2))
        {
            case ["ver"] when IsAr488:
                await SendAsync(client, "AR488 GPIB controller, ver. 0.51.29, 18/03/2024\r\n", ct);
                break;
            case ["savecfg", ..] when IsAr488:
                EepromWrites++;
                break;
            case ["ver"]:
                await SendAsync(client, "Prologix GPIB-ETHERNET Controller version 01.06.06.00\r\n", ct);
                break;
            case ["read", "eoi"]:
                await ReadAsync(client, ct);
                break;
            case ["clr"]:
                await (Addressed?.ClearAsync(TimeSpan.FromSeconds(1), ct) ?? default);
                break;
            case [var name, var value] when settings.ContainsKey(name):
                settings[name] = value;
                EepromWrites += IsAr488 ? 0 : Setting("savecfg");
                break;
            default:
                await SendAsync(client, "Unrecognized command\r\n", ct);
                break;
        }
    }

    async Task PassAsync(TcpChannel client, string line, CancellationToken ct)
    {
        var message = line + new[] { "\r\n", "\r", "\n", "" }[Setting("eos")];
        await (Addressed?.WriteAsync(Encoding.Latin1.GetBytes(message), TimeSpan.FromSeconds(1), ct) ?? default);
        await (Setting("auto") == 1 ? ReadAsync(client, ct) : Task.CompletedTask);
    }

    async Task ReadAsync(TcpChannel client, CancellationToken ct)
    {
        var buffer = new byte[4096];
        try
        {
            for (var eoi = false; !eoi && Addressed is { } device;)
            {
                var received = await device.ReadAsync(buffer, TimeSpan.FromMilliseconds(Setting("read_tmo_ms")), ct);
                var text = Encoding.Latin1.GetString(buffer, 0, received.Count);
                await SendAsync(client, text, ct);
                eoi = InstrumentsAssertEoi && (received.End || text.EndsWith('\n'));
                await SendAsync(client, eoi && Setting("eot_enable") == 1 ? $"{(char)Setting("eot_char")}" : "", ct);
            }
        }
        catch (TransportException e) when (e.Fault == TransportFault.Timeout)
        {
            // The adapter gives up without a word.
        }
    }
}
