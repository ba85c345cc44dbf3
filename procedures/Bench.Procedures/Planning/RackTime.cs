namespace Bench.Procedures;

/// <summary>Estimates how long a plan takes, for a typical receiver that behaves as the model says.</summary>
internal sealed class RackTime(SearchSettings search, ErrorRate rate)
{
    const double SetUpS = 4;
    const double LockS = 0.5;
    const double SettleS = 0.06;
    const double ReferenceGates = 7;
    const double LevelGates = 2.4;
    const double LevelCounts = 2.2;
    const double RepeatGates = 3;
    const double AdaptiveOverheadS = 0.3;

    // Where failures are watched for: the windows' worth of time in a step search, and in the approach of an adaptive one.
    const double StepWindows = 2.8;
    const double ApproachWindows = 1.3;

    // A window tells less than its failure could, since the slope must be found too.
    const double WindowLoss = 1.4;

    /// <summary>
    /// Each point, with its job's place and its seconds. A set-up and its references are charged to the first point after them.
    /// </summary>
    /// <param name="plan">The plan.</param>
    /// <param name="settings">The method's settings.</param>
    /// <param name="usual">The criterion of a job that names none, and for which the settings name none.</param>
    public static IEnumerable<(int Job, PlannedPoint Point, double Seconds)> Of(Plan plan, MethodSettings settings, Criterion usual)
    {
        (Signal, Criterion)? setUp = null;
        foreach (var (index, job) in plan.Jobs.Index())
        {
            var criterion = job.Criterion ?? settings.Search.Criterion ?? usual;
            var time = new RackTime(settings.Search, new(criterion, job.Signal.Mode));
            var model = settings.Model.For(job.Signal.Mode);
            foreach (var point in PlanChecks.BuiltIn.ProcedureOf(job).Plan(job))
            {
                var end = point.Knob == Knob.EchoLevel ? point.BackOff ?? default : model.EndDirect(point.Echoes) ?? default;
                yield return (index, point, time.OfPoint(point.Knob, end) + (setUp == (job.Signal, criterion) ? 0 : time.OfSetUp(end)));
                setUp = (job.Signal, criterion);
            }
        }
    }

    /// <summary>A second lock, or the closing reference. Its counting is a share of the first search's.</summary>
    double RepeatS => search.Checks == CheckLevel.None ? 0 : LockS + OfSearch(RepeatGates, 0);

    double OfSetUp(Db end) => SetUpS + OfSearch(ReferenceGates, 1 + end.ToRatio()) + RepeatS;

    double OfPoint(Knob knob, Db end)
    {
        if (knob == Knob.EchoLevel)
        {
            return OfSearch(LevelGates, LevelCounts * Math.Pow(end.ToRatio(), 2));
        }

        var relocks = !rate.Criterion.CountsFailures || search.Checks == CheckLevel.All;
        return LockS + OfSearch(2.5 + (end.Value / SweptRange.FineStepDb), end.ToRatio() * (1 + end.ToRatio())) + (relocks ? RepeatS : 0);
    }

    /// <param name="gates">The step search's readings.</param>
    /// <param name="counts">The adaptive search's counting, as a multiple of what one threshold with no echo would need.</param>
    double OfSearch(double gates, double counts)
    {
        var criterion = rate.Criterion;
        var nepers = search.UncertaintyDbFor(criterion) * rate.TypicalDecadesPerDb * Math.Log(10);
        var countS = rate.TimeFor(Math.Pow(Scatter.NormalFactor / nepers, 2)).TotalSeconds * (criterion.CountsFailures ? WindowLoss : 1);
        var countingS = Math.Min(search.TimeLimitFor(criterion).TotalSeconds, counts * countS);
        return (criterion.Window?.TotalSeconds, search.Method) switch
        {
            ({ } windowS, SearchMethod.Step) => StepWindows * windowS,
            ({ } windowS, _) => (ApproachWindows * windowS) + countingS,
            (_, SearchMethod.Step) => gates * (search.Gate.TotalSeconds + SettleS),
            _ => AdaptiveOverheadS + countingS,
        };
    }
}
