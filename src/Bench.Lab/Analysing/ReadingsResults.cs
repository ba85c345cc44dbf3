using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>The results of a readings file. The analysis needs a signal and times, and what only stood in for them is not shown.</summary>
internal static class ReadingsResults
{
    /// <param name="header">A header with a <see cref="SessionHeader.Source"/>.</param>
    /// <param name="method">The settings of the analysis.</param>
    /// <param name="record">The readings.</param>
    /// <param name="pointNumbers">For each job, a number in place of its row's own.</param>
    public static RunResults Of(SessionHeader header, MethodSettings method, RunRecord record, IReadOnlyList<int?>? pointNumbers = null)
    {
        var source = header.Source!;
        var results = RunAnalysis.Of(header.Plan, method, record, source.Simulated);
        PointResult Known(PointResult point) => point with
        {
            Row = point.Row with
            {
                Point = pointNumbers?[point.Row.Job - 1] ?? point.Row.Point,
                FrequencyMhz = source.HasFrequency ? point.Row.FrequencyMhz : null,
                LevelDbm = source.HasLevel ? point.Row.LevelDbm : null,
                RackTimeS = source.HasTimes ? point.Row.RackTimeS : null,
            },
        };
        return results with
        {
            Jobs = [.. results.Jobs.Select(job => job with { Points = [.. job.Points.Select(Known)] })],
            RackTimeS = source.HasTimes ? results.RackTimeS : 0,
        };
    }

    /// <summary>Empties the times and the gates of a session's readings where its file had none.</summary>
    public static OutputTable WithoutStandIns(this OutputTable readings, ReadingsSource? source)
    {
        var unknown = readings.Columns.Index()
            .Where(column => (column.Item, source) is ("time_s", { HasTimes: false }) or ("gate_s", { HasGates: false })).ToList();
        object?[] Emptied(object?[] cells)
        {
            unknown.ForEach(column => cells[column.Index] = null);
            return cells;
        }

        return readings with { Rows = readings.Rows.Select(Emptied) };
    }
}
