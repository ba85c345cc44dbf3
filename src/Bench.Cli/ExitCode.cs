namespace Bench.Cli;

/// <summary>What the process tells a script.</summary>
internal enum ExitCode
{
    Done = 0,
    LimitNotPassed = 1,
    BadInput = 2,
    MeasurementFailed = 3,
    Interrupted = 130,
}
