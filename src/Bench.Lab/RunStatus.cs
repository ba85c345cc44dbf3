using Bench.Procedures;

namespace Bench.Lab;

/// <summary>How a run, a replay or an analysis ended. <c>bench</c> has an exit code for each.</summary>
public enum RunStatus
{
    /// <summary>Every point has a result, and every limit was passed.</summary>
    Done,

    /// <summary>Every point has a result, but a limit was not passed.</summary>
    LimitNotPassed,

    /// <summary>The plan does not fit the rack, or a file of the session could not be written.</summary>
    BadInput,

    /// <summary>A point could not be measured, an instrument failed, or a replay differs from the record.</summary>
    MeasurementFailed,

    /// <summary>The run was cancelled. It can be resumed.</summary>
    Interrupted,
}

internal static class RunStatuses
{
    /// <summary>The points that could not be measured. No reception is a result, and is not among them.</summary>
    public static IEnumerable<ResultRow> FailedRows(this RunResults results) => results.Rows.Where(row => !row.Status.IsResult());

    /// <summary>The worst verdict. Points that are still to be measured could spoil a pass, but cannot undo a failure.</summary>
    public static Verdict? VerdictOf(SessionState state, IEnumerable<ResultRow> rows)
    {
        var worst = rows.Max(row => row.Verdict);
        return state == SessionState.Complete || worst == Verdict.Fail ? worst : null;
    }

    /// <summary>A point that could not be measured outranks a limit that was not passed.</summary>
    public static RunStatus Of(RunResults results)
    {
        if (results.FailedRows().Any())
        {
            return RunStatus.MeasurementFailed;
        }

        return results.Verdict is null or Verdict.Pass ? RunStatus.Done : RunStatus.LimitNotPassed;
    }
}
