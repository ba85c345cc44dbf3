using static System.FormattableString;

namespace Bench.Simulation;

/// <summary>An instrument's error queue and event status register.</summary>
internal sealed class ErrorQueue
{
    const int Capacity = 20;
    const int PowerOnBit = 128;

    readonly List<ScpiError> entries = [];
    int events;

    public bool IsEmpty => entries.Count == 0;

    public static string Describe(ScpiError error) => Invariant($"{(int)error},\"{Text(error)}\"");

    public void Add(ScpiError error)
    {
        events |= (int)error switch { > -200 => 32, > -300 => 16, > -400 => 8, _ => 4 };
        if (entries.Count < Capacity)
        {
            entries.Add(error);
        }
        else
        {
            entries[^1] = ScpiError.QueueOverflow;
        }
    }

    public string TakeNext()
    {
        if (IsEmpty)
        {
            return "0,\"No error\"";
        }

        var oldest = entries[0];
        entries.RemoveAt(0);
        return Describe(oldest);
    }

    public string TakeAll() => string.Join(',', Enumerable.Range(0, Math.Max(1, entries.Count)).Select(_ => TakeNext()));

    public int TakeEvents() => Interlocked.Exchange(ref events, 0);

    public void NoteOperationComplete() => events |= 1;

    public void Clear()
    {
        entries.Clear();
        events = 0;
    }

    public void PowerUp()
    {
        entries.Clear();
        events = PowerOnBit;
    }

    static string Text(ScpiError error) => error switch
    {
        ScpiError.Syntax => "Syntax error",
        ScpiError.DataType => "Data type error",
        ScpiError.ParameterNotAllowed => "Parameter not allowed",
        ScpiError.MissingParameter => "Missing parameter",
        ScpiError.UndefinedHeader => "Undefined header",
        ScpiError.SuffixOutOfRange => "Header suffix out of range",
        ScpiError.InvalidUnit => "Invalid suffix",
        ScpiError.InitIgnored => "Init ignored",
        ScpiError.SettingsConflict => "Settings conflict",
        ScpiError.OutOfRange => "Data out of range",
        ScpiError.IllegalValue => "Illegal parameter value",
        ScpiError.StaleData => "Data corrupt or stale",
        ScpiError.HardwareMissing => "Hardware missing",
        ScpiError.QueueOverflow => "Queue overflow",
        ScpiError.QueryAfterIndefiniteResponse => "Query UNTERMINATED after indefinite response",
        ScpiError.QueryInterrupted => "Query INTERRUPTED",
        _ => "No error",
    };
}
