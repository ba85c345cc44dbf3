namespace Bench.Simulation;

/// <summary>The entries of SCPI's error list that the instruments use.</summary>
internal enum ScpiError
{
    None = 0,
    Syntax = -102,
    DataType = -104,
    ParameterNotAllowed = -108,
    MissingParameter = -109,
    UndefinedHeader = -113,
    SuffixOutOfRange = -114,
    InvalidUnit = -131,
    InitIgnored = -213,
    SettingsConflict = -221,
    OutOfRange = -222,
    IllegalValue = -224,
    StaleData = -230,
    HardwareMissing = -241,
    QueueOverflow = -350,
    QueryInterrupted = -410,
    QueryAfterIndefiniteResponse = -440,
}

/// <summary>Ends a command that the instrument refuses. It never leaves the instrument: it becomes an entry of the error queue.</summary>
internal sealed class CommandRefusedException(ScpiError error) : Exception
{
    public ScpiError Error { get; } = error;
}
