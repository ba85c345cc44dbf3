using Bench.Procedures;

namespace Bench.Lab;

/// <summary>Follows a run's observations, to tell which point it is at and how long it still needs.</summary>
internal sealed class ProgressTracker(Plan plan, MethodSettings settings)
{
    // Added to the measured and the estimated time, so that the first few seconds do not set the pace.
    const double PaceDampingS = 60;

    List<(int Job, double Seconds)> estimates = Estimates(plan, settings, Criterion.Ber);
    (int Index, double TimeS)? first;
    SearchStarted? search;
    int index;
    double endsAtS;

    public RunProgress Observe(Observation observation)
    {
        // The receiver's own default is known only once it is set up.
        if (first is null && observation is SetUp { Criterion: { } criterion })
        {
            estimates = Estimates(plan, settings, criterion);
        }

        if (observation is SearchStarted started)
        {
            search = started;
            var isReferenceBetweenPoints = started.Point is null && first is not null;
            if (estimates.Count > 0 && !isReferenceBetweenPoints)
            {
                MoveTo(started);
            }
        }

        return new(observation)
        {
            Search = search,
            Procedure = search is null ? null : plan.Jobs[search.Job].Procedure,
            Position = first is null ? null : new(index + 1, estimates.Count, Math.Max(0, endsAtS - observation.TimeS)),
        };
    }

    static List<(int Job, double Seconds)> Estimates(Plan plan, MethodSettings settings, Criterion usual) =>
        plan.Jobs.All(job => BuiltInProcedures.Find(job.Procedure) is not null)
            ? [.. RackTime.Of(plan, settings, usual).Select(point => (point.Job, point.Seconds))]
            : [];

    void MoveTo(SearchStarted started)
    {
        var pointsOfEarlierJobs = estimates.Count(estimate => estimate.Job < started.Job);
        index = Math.Min(pointsOfEarlierJobs + (started.Point ?? 0), estimates.Count - 1);
        first ??= (index, started.TimeS);
        var (firstIndex, firstTimeS) = first.Value;

        // The estimate is for an ideal receiver. As points finish, it is scaled by how this one has compared.
        var plannedS = estimates[firstIndex..Math.Max(firstIndex, index)].Sum(estimate => estimate.Seconds);
        var pace = (started.TimeS - firstTimeS + PaceDampingS) / (plannedS + PaceDampingS);
        var aheadS = estimates[index..].Sum(estimate => estimate.Seconds);
        endsAtS = plannedS > 0 ? started.TimeS + (pace * aheadS) : firstTimeS + aheadS;
    }
}
