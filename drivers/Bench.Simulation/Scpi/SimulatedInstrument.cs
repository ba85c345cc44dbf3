using Bench.Core;

namespace Bench.Simulation;

/// <summary>What every instrument does: parses messages, holds settings, queues errors and obeys the common commands.</summary>
internal abstract class SimulatedInstrument(string makerAndModel, CommandSet commands, RfChain chain, FaultInjector faults)
{
    protected static readonly Command[] Common =
    [
        Operation.Query<SimulatedInstrument>("*IDN", it => it.Identity),
        Operation.Query<SimulatedInstrument>("*OPT", it => it.Options.Length == 0 ? "0" : string.Join(',', it.Options)),
        Operation.Event<SimulatedInstrument>("*RST", it => it.Reset()),
        Operation.Event<SimulatedInstrument>("*CLS", it => it.Errors.Clear()),
        Operation.Event<SimulatedInstrument>("*WAI", it => it.AwaitOperations()),
        Operation.Event<SimulatedInstrument>("*OPC", it => it.Errors.NoteOperationComplete()),
        Operation.Query<SimulatedInstrument>("*OPC", it => it.AwaitOperations()),
        Operation.Query<SimulatedInstrument>("*ESR", it => Numbers.Format(it.Errors.TakeEvents())),
        Operation.Query<SimulatedInstrument>("*STB", it => it.Errors.IsEmpty ? "0" : "4"),
        Operation.Query<SimulatedInstrument>("*TST", _ => "0"),
        Operation.Query<SimulatedInstrument>("SYSTem:ERRor:[NEXT]", it => it.EndlessError() ?? it.Errors.TakeNext()),
        Operation.Query<SimulatedInstrument>("SYSTem:ERRor:ALL", it => it.EndlessError() ?? it.Errors.TakeAll()),
        new NumberSetting("*ESE", "", 0, 255, 1, 0),
        new NumberSetting("*SRE", "", 0, 255, 1, 0),
    ];

    readonly Dictionary<(Setting, Suffixes), double> values = [];
    TimeSpan operationsEnd;

    public string Identity { get; } = $"{makerAndModel},SIMULATED,1.0";

    public ErrorQueue Errors { get; } = new();

    public FaultInjector Faults { get; } = faults;

    /// <summary>How often it has restarted. A restart ends every connection.</summary>
    public int Restarts { get; set; }

    public bool IsAway => Faults.IsInSpell(FaultKind.Hang) || Faults.IsInSpell(FaultKind.LinkDown) || Faults.IsInSpell(FaultKind.Reboot);

    /// <summary>Whether it can be left as it is.</summary>
    public virtual bool IsSafe => true;

    /// <summary>The earliest time at which a reply can leave. <c>*WAI</c> and <c>*OPC?</c> put it off.</summary>
    public TimeSpan RepliesFrom { get; private set; }

    protected RfChain Chain { get; } = chain;

    protected string[] Options { get; init; } = [];

    /// <summary>Splits off a message's first command, at a semicolon outside quotes.</summary>
    public static ReadOnlySpan<char> TakeCommand(scoped ref ReadOnlySpan<char> message)
    {
        var (end, quote) = (0, '\0');
        for (; end < message.Length && (quote != 0 || message[end] != ';'); end++)
        {
            quote = message[end] == quote ? '\0' : quote == 0 && message[end] is '"' or '\'' ? message[end] : quote;
        }

        var command = message[..end].Trim();
        message = message[Math.Min(end + 1, message.Length)..];
        return command;
    }

    public void PowerUp(TimeSpan now)
    {
        Chain.AdvanceTo(now);
        Errors.PowerUp();
        Reset();
        operationsEnd = RepliesFrom = Chain.Now;
    }

    /// <summary>Queues errors that no command of this connection caused.</summary>
    public void AddOldErrors()
    {
        for (var left = Faults.Random.Next(1, 6); left > 0; left--)
        {
            Errors.Add(Faults.OneOf(ScpiError.UndefinedHeader, ScpiError.OutOfRange, ScpiError.QueryInterrupted));
        }
    }

    /// <summary>Obeys one message, and returns the answers to its queries, or null if there are none.</summary>
    public string? Execute(ReadOnlySpan<char> message, TimeSpan now)
    {
        Chain.AdvanceTo(now);
        InjectFaults();
        string? reply = null;
        ReadOnlySpan<char> path = [];
        var isReplyEnded = false;
        while (!message.IsEmpty)
        {
            var text = TakeCommand(ref message);
            if (text.IsEmpty)
            {
                continue;
            }

            var space = text.IndexOfAny(' ', '\t');
            var header = space < 0 ? text : text[..space];
            if (header[0] != '*')
            {
                header = header[0] == ':' ? header[1..] : path.IsEmpty ? header : string.Concat(path, header);
                path = header[..(header.LastIndexOf(':') + 1)];
            }

            try
            {
                // IEEE 488.2, 6.5.7.5: only the message's terminator can end a reply of arbitrary text.
                Require(!(isReplyEnded && header.EndsWith('?')), ScpiError.QueryAfterIndefiniteResponse);
                isReplyEnded |= header.Equals("*IDN?", StringComparison.OrdinalIgnoreCase)
                    || header.Equals("*OPT?", StringComparison.OrdinalIgnoreCase);
                var answer = Obey(header, space < 0 ? [] : text[space..].Trim());
                reply = answer is null ? reply : reply is null ? answer : $"{reply};{answer}";
            }
            catch (CommandRefusedException refused)
            {
                Errors.Add(refused.Error);
                if ((int)refused.Error > -200)
                {
                    break; // After a command error the parser has lost its place.
                }
            }
        }

        return reply;
    }

    protected double Value(Setting setting) => Value(setting, Suffixes.None);

    protected double Value(Setting setting, Suffixes at) => values.TryGetValue((setting, at), out var value) ? value : setting.Reset;

    protected bool IsOn(SwitchSetting setting) => Value(setting) != 0;

    protected string Word(ChoiceSetting setting) => setting.Word(Value(setting));

    protected void Store(Setting setting, Suffixes at, double value) => values[(setting, at)] = value;

    /// <summary>Notes work that goes on after its command, for <c>*WAI</c> and <c>*OPC?</c>.</summary>
    protected void BusyUntil(TimeSpan time) => operationsEnd = time > operationsEnd ? time : operationsEnd;

    protected string AwaitOperations()
    {
        RepliesFrom = operationsEnd;
        return "1";
    }

    protected virtual void Reset() => values.Clear();

    /// <summary>The setting that really answers to a header, where its range depends on the instrument's state.</summary>
    protected virtual Setting Resolve(Setting setting, Suffixes at) => setting;

    /// <summary>Takes a value that is in range, or refuses it.</summary>
    protected virtual void Apply(Setting setting, Suffixes at, double value) => Store(setting, at, value);

    /// <summary>Lets the faults strike that need no particular command.</summary>
    protected virtual void InjectFaults()
    {
        if (Faults.Strikes(FaultKind.SilentReset))
        {
            PowerUp(Chain.Now);
        }

        if (Faults.Strikes(FaultKind.OldErrors))
        {
            AddOldErrors();
        }
    }

    protected static void Require(bool condition, ScpiError otherwise)
    {
        if (!condition)
        {
            throw new CommandRefusedException(otherwise);
        }
    }

    string? EndlessError() => Faults.Holds(FaultKind.EndlessErrors) ? ErrorQueue.Describe(ScpiError.QueueOverflow) : null;

    string Report(Setting setting, Suffixes at, ReadOnlySpan<char> parameter)
    {
        var number = setting as NumberSetting;
        var value = parameter.IsEmpty ? Value(setting, at) : number?.Named(parameter);
        var text = setting.Format(value ?? throw new CommandRefusedException(ScpiError.ParameterNotAllowed));
        return number is null ? text : Faults.Give(text, number.Unit);
    }

    string? Obey(ReadOnlySpan<char> header, ReadOnlySpan<char> parameter)
    {
        var (command, at) = commands.Find(header);
        Require(command.Option is null || Options.Contains(command.Option), ScpiError.HardwareMissing);
        Require(!parameter.Contains(','), ScpiError.ParameterNotAllowed);
        if (command is Operation operation)
        {
            Require(operation.Parameter is not null || parameter.IsEmpty, ScpiError.ParameterNotAllowed);
            Require(operation.Parameter is null || !parameter.IsEmpty, ScpiError.MissingParameter);
            Require(parameter.Equals(operation.Parameter, StringComparison.OrdinalIgnoreCase), ScpiError.IllegalValue);
            operation.Do?.Invoke(this);
            return operation.Ask?.Invoke(this);
        }

        var setting = Resolve((Setting)command, at);
        if (header.EndsWith('?'))
        {
            return Report(setting, at, parameter);
        }

        Require(!parameter.IsEmpty, ScpiError.MissingParameter);
        if (Faults.Take(setting, setting.Parse(parameter)) is { } value)
        {
            Apply(setting, at, value);
        }

        return null;
    }
}
