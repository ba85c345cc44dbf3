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
    double pointStartedAtS;
    double finishedS;
    double laterS;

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
            Position = first is null ? null : new(index + 1, estimates.Count, TimeLeftS(observation.TimeS)),
        };
    }

    static List<(int Job, double Seconds)> Estimates(Plan plan, MethodSettings settings, Criterion usual) =>
        plan.Jobs.All(job => BuiltInProcedures.Find(job.Procedure) is not null)
            ? [.. RackTime.Of(plan, settings, usual).Select(point => (point.Job, point.Seconds))]
            : [];

    void MoveTo(SearchStarted started)
    {
        var pointsOfEarlierJobs = estimates.Count(estimate => estimate.Job < started.Job);
        var next = Math.Min(pointsOfEarlierJobs + (started.Point ?? 0), estimates.Count - 1);
        if (first is not null && next == index)
        {
            return;
        }

        index = next;
        pointStartedAtS = started.TimeS;
        first ??= (index, started.TimeS);
        finishedS = estimates[first.Value.Index..Math.Max(first.Value.Index, index)].Sum(estimate => estimate.Seconds);
        laterS = estimates.Skip(index + 1).Sum(estimate => estimate.Seconds);
    }

    /// <summary>The estimate for an ideal receiver, scaled by how this one has compared. Zero once the last point is late.</summary>
    double TimeLeftS(double nowS)
    {
        var firstTimeS = first?.TimeS ?? nowS;
        var thisPointS = estimates[index].Seconds;
        var pace = PaceOf(pointStartedAtS - firstTimeS, finishedS);
        var leftOfPointS = (pace * thisPointS) - (nowS - pointStartedAtS);

        // A point that is late slows the pace while it lasts, and not only when it ends.
        return leftOfPointS > 0 ? leftOfPointS + (pace * laterS) : PaceOf(nowS - firstTimeS, finishedS + thisPointS) * laterS;
    }

    static double PaceOf(double takenS, double plannedS) => (takenS + PaceDampingS) / (plannedS + PaceDampingS);
}
