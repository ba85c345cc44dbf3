using Bench.Core;

namespace Bench.Simulation;

/// <summary>What every instrument does: parses messages, stores settings, queues errors and executes the common commands.</summary>
internal abstract class SimulatedInstrument(string makerAndModel, CommandSet commands, RfModel rf, FaultInjector faults)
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

    public bool IsUnreachable =>
        Faults.IsActive(FaultKind.Hang) || Faults.IsActive(FaultKind.LinkDown) || Faults.IsActive(FaultKind.Reboot);

    /// <summary>Whether it can be left as it is.</summary>
    public virtual bool IsSafe => true;

    /// <summary>The earliest time at which a reply can leave. <c>*WAI</c> and <c>*OPC?</c> put it off.</summary>
    public TimeSpan RepliesFrom { get; private set; }

    protected RfModel Rf { get; } = rf;

    protected string[] Options { get; init; } = [];

    /// <summary>Splits off a message's first command, at a semicolon outside quotes.</summary>
    public static ReadOnlySpan<char> TakeCommand(scoped ref ReadOnlySpan<char> message)
    {
        var end = 0;
        var quote = '\0';
        for (; end < message.Length && (quote != 0 || message[end] != ';'); end++)
        {
            if (message[end] == quote)
            {
                quote = '\0';
            }
            else if (quote == 0 && message[end] is '"' or '\'')
            {
                quote = message[end];
            }
        }

        var command = message[..end].Trim();
        message = message[Math.Min(end + 1, message.Length)..];
        return command;
    }

    public void PowerUp(TimeSpan now)
    {
        Rf.AdvanceTo(now);
        Errors.PowerUp();
        Reset();
        operationsEnd = RepliesFrom = Rf.Now;
    }

    /// <summary>Queues errors that no command of this connection caused.</summary>
    public void AddOldErrors()
    {
        for (var left = Faults.Random.Next(1, 6); left > 0; left--)
        {
            Errors.Add(Faults.OneOf(ScpiError.UndefinedHeader, ScpiError.OutOfRange, ScpiError.QueryInterrupted));
        }
    }

    /// <summary>Executes one message, and returns the answers to its queries, or null if there are none.</summary>
    public string? Execute(ReadOnlySpan<char> message, TimeSpan now)
    {
        Rf.AdvanceTo(now);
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
                header = FromRoot(header, path);
                path = header[..(header.LastIndexOf(':') + 1)];
            }

            try
            {
                // IEEE 488.2, 6.5.7.5: only the message's terminator can end a reply of arbitrary text.
                Require(!(isReplyEnded && header.EndsWith('?')), ScpiError.QueryAfterIndefiniteResponse);
                isReplyEnded |= header.Equals("*IDN?", StringComparison.OrdinalIgnoreCase)
                    || header.Equals("*OPT?", StringComparison.OrdinalIgnoreCase);
                if (ExecuteCommand(header, space < 0 ? [] : text[space..].Trim()) is { } answer)
                {
                    reply = reply is null ? answer : $"{reply};{answer}";
                }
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

    /// <summary>Injects the faults that need no particular command.</summary>
    protected virtual void InjectFaults()
    {
        if (Faults.Occurs(FaultKind.SilentReset))
        {
            PowerUp(Rf.Now);
        }

        if (Faults.Occurs(FaultKind.OldErrors))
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

    // A header with no leading colon continues the path of the command before it.
    static ReadOnlySpan<char> FromRoot(ReadOnlySpan<char> header, ReadOnlySpan<char> path)
    {
        if (header[0] == ':')
        {
            return header[1..];
        }

        return path.IsEmpty ? header : string.Concat(path, header);
    }

    string? EndlessError() => Faults.StartsOrContinues(FaultKind.EndlessErrors) ? ErrorQueue.Describe(ScpiError.QueueOverflow) : null;

    string Report(Setting setting, Suffixes at, ReadOnlySpan<char> parameter)
    {
        var number = setting as NumberSetting;
        var value = parameter.IsEmpty ? Value(setting, at) : number?.Named(parameter);
        Require(value is not null, ScpiError.ParameterNotAllowed);
        var text = setting.Format(value.GetValueOrDefault());
        return number is null ? text : Faults.ReportedValue(text, number.Unit);
    }

    string? ExecuteCommand(ReadOnlySpan<char> header, ReadOnlySpan<char> parameter)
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
        if (Faults.AcceptedValue(setting, setting.Parse(parameter)) is { } value)
        {
            Apply(setting, at, value);
        }

        return null;
    }
}
