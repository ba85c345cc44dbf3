namespace Bench.Procedures;

/// <summary>Estimates how long a plan takes, for a receiver that counts errors and behaves as the model says.</summary>
internal static class RackTime
{
    const double SetUpS = 5;
    const double LockS = 0.5;
    const double SettleS = 0.06;
    const double ReferenceGates = 7;
    const double LevelGates = 2.4;
    const double LevelCounts = 2.2;
    const double RepeatGates = 3;
    const double AdaptiveOverheadS = 0.3;

    /// <summary>
    /// Each point, with its job's place and its seconds. A set-up and its references are charged to the first point after them.
    /// </summary>
    public static IEnumerable<(int Job, PlannedPoint Point, double Seconds)> Of(Plan plan, MethodSettings settings)
    {
        var search = settings.Search;
        Signal? signal = null;
        foreach (var (index, job) in plan.Jobs.Index())
        {
            var model = settings.Model.For(job.Signal.Mode);

            // Counting time for the target on one threshold whose BER falls a decade for each dB.
            var errors = Scatter.TypicalBurstiness * Math.Pow(Scatter.Factor95(0) / Math.Log(10) / search.UncertaintyDb, 2);
            var countS = errors / DvbtMode.ReferenceBer / job.Signal.Mode.ViterbiBitRate;
            double Seconds(double gates, double counts) => search.Method == SearchMethod.Step
                ? gates * (search.Gate.TotalSeconds + SettleS)
                : AdaptiveOverheadS + Math.Min(search.TimeLimit.TotalSeconds, counts * countS);

            // A point's second lock, or the closing reference. Its counting is a share of the first search's.
            var repeatS = search.Checks == CheckLevel.None ? 0 : LockS + Seconds(RepeatGates, 0);
            foreach (var point in PlanChecks.BuiltIn.ProcedureOf(job).Plan(job))
            {
                var end = point.Knob == Knob.EchoLevel ? point.BackOff ?? default : model.EndDirect(point.Echoes) ?? default;
                var seconds = point.Knob == Knob.EchoLevel
                    ? Seconds(LevelGates, LevelCounts * Math.Pow(end.ToRatio(), 2))
                    : LockS + repeatS + Seconds(2.5 + (end.Value / SweptRange.FineStepDb), end.ToRatio() * (1 + end.ToRatio()));
                var setUpS = signal == job.Signal ? 0 : SetUpS + Seconds(ReferenceGates, 1 + end.ToRatio()) + repeatS;
                yield return (index, point, seconds + setUpS);
                signal = job.Signal;
            }
        }
    }
}
