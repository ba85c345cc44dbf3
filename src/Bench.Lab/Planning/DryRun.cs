using Bench.Procedures;

namespace Bench.Lab;

/// <summary>A point that a run would measure, and its estimated rack time.</summary>
internal sealed record EstimatedPoint(int Number, Job Job, Criterion Criterion, PlannedPoint Point, double Seconds);

/// <summary>The points of a plan of built-in procedures. Nothing is sent.</summary>
internal static class DryRun
{
    public static async Task<IReadOnlyList<EstimatedPoint>> EstimateAsync(Workspace workspace, Plan plan, BenchSettings settings)
    {
        var criterion = await new RackConnector(workspace, settings).DefaultCriterionAsync();
        return
        [
            .. RackTime.Of(plan, settings.Method(), criterion).Select((entry, index) => new EstimatedPoint(
                index + 1, plan.Jobs[entry.Job], plan.Jobs[entry.Job].Criterion ?? criterion, entry.Point, entry.Seconds)),
        ];
    }
}
