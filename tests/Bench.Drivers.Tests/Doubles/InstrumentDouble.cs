using System.Text;
using Bench.Simulation;

namespace Bench.Drivers.Tests;

/// <summary>
/// An instrument of another make. It speaks its own commands, and has an instrument of the simulated rack do the RF work.
/// </summary>
abstract class InstrumentDouble(TestSetup setup, string backend) : ITransport
{
    readonly PendingReply reply = new();
    string unsent = "";

    protected TestSetup Setup => setup;

    public virtual ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct) => ClearAsync(timeout, ct);

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct)
    {
        unsent = "";
        reply.Clear();
        return default;
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        Say(Hear(Encoding.Latin1.GetString(message.Span)));
        return default;
    }

    public virtual ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        if (!reply.Any)
        {
            reply.Set(Encoding.Latin1.GetBytes(unsent == "" ? Idle(timeout) : unsent), endsReply: false);
            unsent = "";
        }

        return new(reply.Take(buffer));
    }

    public ValueTask DisposeAsync() => default;

    /// <summary>All that it sends back for a message, terminators included.</summary>
    protected abstract string Hear(string message);

    /// <summary>What comes when nothing was asked.</summary>
    protected virtual string Idle(TimeSpan timeout)
    {
        setup.Clock.Advance(timeout);
        throw new TransportException(TransportFault.Timeout, "no reply", "Ask something.");
    }

    protected void Say(string text) => unsent += text;

    protected string Tell(string message) => setup.Tell(backend, message);
}

/// <summary>A double that follows SCPI. Its headers and ranges are written as its manual has them.</summary>
abstract class ScpiDouble : InstrumentDouble
{
    readonly List<(HeaderPattern Header, bool IsQuery, Func<Suffixes, string, string?> Obey)> commands = [];
    readonly Dictionary<(Simulation.Setting, Suffixes), double> values = [];
    readonly ErrorQueue errors = new();

    protected ScpiDouble(TestSetup setup, string backend, string identity, string options = "0")
        : base(setup, backend)
    {
        Answer("*IDN", () => identity);
        Answer("*OPT", () => options);
        Answer("*OPC", () => Tell("*OPC?"));
        Answer("SYSTem:ERRor", errors.TakeNext);
        On("*WAI", _ => Tell("*OPC?"));
        On("*RST", _ => Reset());
    }

    protected virtual void Reset()
    {
        values.Clear();
        Tell("*RST");
    }

    protected static void Require(bool condition, ScpiError otherwise)
    {
        if (!condition)
        {
            throw new CommandRefusedException(otherwise);
        }
    }

    protected void On(string header, Action<string> act)
    {
        commands.Add((new(header), false, Obey));

        string? Obey(Suffixes _, string parameter)
        {
            act(parameter);
            return null;
        }
    }

    protected void Answer(string header, Func<string> answer) => Answer(header, _ => answer());

    protected void Answer(string header, Func<string, string> answer) =>
        commands.Add((new(header), true, (_, parameter) => answer(parameter)));

    /// <summary>Holds a setting, and passes each new value on as a command of the simulated instrument.</summary>
    protected T Keep<T>(T setting, Func<double, Suffixes, FormattableString>? passOn = null)
        where T : Simulation.Setting
    {
        commands.Add((setting.Header, true, (at, _) => setting.Format(values.GetValueOrDefault((setting, at), setting.Reset))));
        commands.Add((setting.Header, false, Take));
        return setting;

        string? Take(Suffixes at, string parameter)
        {
            var value = setting.Parse(parameter);
            if (passOn is not null)
            {
                Assert.StartsWith("0,", Tell(FormattableString.Invariant(passOn(value, at)) + ";:SYST:ERR?"), StringComparison.Ordinal);
            }

            values[(setting, at)] = value;
            return null;
        }
    }

    /// <summary>Holds a choice whose words stand, in order, for words of the simulated instrument.</summary>
    protected void Translate(ChoiceSetting setting, string header, string words) =>
        Keep(setting, (value, _) => $"{header} {words.Split('|')[(int)value]}");

    protected double Value(Simulation.Setting setting) => values.GetValueOrDefault((setting, Suffixes.None), setting.Reset);

    protected override string Hear(string message)
    {
        List<string> replies = [];
        var isReplyEnded = false;
        foreach (var command in message.TrimEnd('\n').Split(';'))
        {
            try
            {
                var parts = command.TrimStart(':').Split(' ', 2);
                Require(!(isReplyEnded && parts[0].EndsWith('?')), ScpiError.QueryAfterIndefiniteResponse);
                isReplyEnded |= parts[0] is "*IDN?" or "*OPT?";
                replies.AddRange(new[] { Obey(parts[0], parts.ElementAtOrDefault(1) ?? "") }.OfType<string>());
            }
            catch (CommandRefusedException refused)
            {
                errors.Add(refused.Error);
            }
        }

        return replies.Count == 0 ? "" : string.Join(';', replies) + "\n";
    }

    string? Obey(string header, string parameter)
    {
        foreach (var (pattern, isQuery, obey) in commands)
        {
            if (isQuery == header.EndsWith('?') && pattern.Match(header.TrimEnd('?').Split(':')) is (ScpiError.None, var at))
            {
                return obey(at, parameter);
            }
        }

        throw new CommandRefusedException(ScpiError.UndefinedHeader);
    }
}
