namespace Bench.Drivers.Tests;

/// <summary>A simulated instrument behind a front end that has one quirk which SCPI does not allow.</summary>
sealed class DialectDouble(TestSetup setup, string backend, string quirk) : InstrumentDouble(setup, backend)
{
    TimeSpan lastHeard = TimeSpan.FromSeconds(-1);
    TimeSpan busyUntil;
    bool lastWasAnswered;

    /// <summary>Changes the reply to one query.</summary>
    public Func<string, string, string> Rewrite { get; init; } = (_, reply) => reply;

    public override ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        if (busyUntil - Setup.Now > timeout)
        {
            Idle(timeout);
        }

        Setup.Clock.Advance(busyUntil - Setup.Now);
        return base.ReadAsync(buffer, timeout, ct);
    }

    protected override string Hear(string message)
    {
        var isTooSoon = Setup.Now - lastHeard < TimeSpan.FromMilliseconds(30);
        lastHeard = Setup.Now;
        if (isTooSoon && quirk == "resets on two messages" && !lastWasAnswered)
        {
            lastWasAnswered = true;
            throw new TransportException(TransportFault.Disconnected, "the connection was reset", "Check the cable.");
        }

        var isLost = quirk switch
        {
            "needs a gap" => isTooSoon,
            "needs cr" => !message.EndsWith('\r'),
            "rejects compounds" => message.Contains(';'),
            _ => false,
        };
        if (isLost)
        {
            return "";
        }

        var commands = message.Trim().Split(';').Take(quirk == "ignores after semicolon" ? 1 : int.MaxValue);
        var replies = commands.Select(Obey).Where(reply => reply != "").ToList();
        lastWasAnswered = replies.Count > 0;
        Setup.Clock.Advance(quirk == "slow" ? TimeSpan.FromSeconds(1) : TimeSpan.Zero);
        var line = string.Join(quirk == "a line each" ? '\n' : ';', replies);
        return quirk switch
        {
            "says ok" when line == "" => "OK\n",
            "says 1" when line == "" => "1\n",
            "always says ok" => $"{line}\nOK\n",
            _ when line == "" => "",
            "ends with nul" => line + "\0",
            "no terminator" => line,
            _ => line + "\n",
        };
    }

    string Obey(string command)
    {
        var header = command.TrimStart(':');
        if (quirk == "slow preset" && header == "SYST:PRES")
        {
            busyUntil = Setup.Now + TimeSpan.FromSeconds(12);
        }

        var reply = (quirk, header) switch
        {
            ("no error queue", "SYST:ERR?") => "",
            ("complains of the error query", "SYST:ERR?") => "Invalid command",
            ("no *WAI", "*WAI") => Tell("NO:SUCH"),
            _ => Tell(command),
        };
        return reply == "" ? "" : Rewrite(header, reply);
    }
}
