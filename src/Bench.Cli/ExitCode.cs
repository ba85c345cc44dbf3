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

internal static class ExitCodes
{
    public static ExitCode ToExitCode(this RunStatus status) => status switch
    {
        RunStatus.Done => ExitCode.Done,
        RunStatus.LimitNotPassed => ExitCode.LimitNotPassed,
        RunStatus.BadInput => ExitCode.BadInput,
        RunStatus.Interrupted => ExitCode.Interrupted,
        _ => ExitCode.MeasurementFailed,
    };
}
