namespace Bench.Visa;

/// <summary>The error that starts each result of VXI-11.</summary>
enum Vxi11Error : uint
{
    None = 0,
    SyntaxError = 1,
    DeviceNotAccessible = 3,
    InvalidLink = 4,
    ParameterError = 5,
    NotSupported = 8,
    OutOfResources = 9,
    LockedByAnotherLink = 11,
    Timeout = 15,
    IoError = 17,
    Aborted = 23,
}

/// <summary>The numbers of VXI-11's core channel.</summary>
static class Vxi11
{
    public const uint Program = 0x0607AF;
    public const uint Version = 1;

    public const uint CreateLink = 10;
    public const uint Write = 11;
    public const uint Read = 12;
    public const uint ReadStatusByte = 13;
    public const uint Clear = 15;
    public const uint DoCommand = 22;
    public const uint DestroyLink = 23;
    public const uint LastProcedure = 26;

    public const uint EndFlag = 8;
    public const uint TerminatorFlag = 0x80;

    public const uint CountReason = 1;
    public const uint TerminatorReason = 2;
    public const uint EndReason = 4;

    /// <summary>The size of write that every server must take.</summary>
    public const int LeastWriteSize = 1024;
}
