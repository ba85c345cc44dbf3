namespace Bench.Procedures;

/// <summary>Runs a plan on a rack.</summary>
/// <param name="rack">The connected instruments.</param>
/// <param name="settings">How to measure and analyse.</param>
/// <param name="ownProcedures">Procedures that the plan may name beside the built-in ones.</param>
public sealed class Runner(IRack rack, MethodSettings settings, params IReadOnlyList<Procedure> ownProcedures)
{
    internal const string UnsafeRack = "The rack may not be safe: ";

    /// <summary>Is given every observation as it is made.</summary>
    public Action<Observation>? Observer { get; init; }

    /// <summary>What was measured before, and is not measured again. The run adds to it.</summary>
    internal RunRecord? Record { get; init; }

    /// <summary>The session's time, where it began before this run.</summary>
    internal Func<double>? Now { get; init; }

    /// <summary>
    /// Checks the whole plan against the rack, and then measures it. A point that fails becomes a row that says so.
    /// However it ends, RF is left off and the noise at full attenuation.
    /// </summary>
    /// <exception cref="BenchException">The plan does not fit the rack, or the rack keeps failing.</exception>
    public async Task<RunResults> RunAsync(Plan plan, CancellationToken ct = default)
    {
        var start = rack.Clock.GetTimestamp();
        var recorder = new Recorder(Record ?? new([]), Now ?? (() => rack.Clock.GetElapsedTime(start).TotalSeconds), Observer);
        try
        {
            await MeasureAsync(plan, recorder, ct);
        }
        finally
        {
            foreach (var unconfirmed in await rack.MakeSafeAsync())
            {
                recorder.Notice(NoticeKind.Error, UnsafeRack + unconfirmed);
            }
        }

        return RunAnalysis.Of(plan, settings, recorder.Record, rack.Instruments.Any(instrument => instrument.Info.Simulated));
    }

    async Task MeasureAsync(Plan plan, Recorder recorder, CancellationToken ct)
    {
        var checks = new PlanChecks([.. ownProcedures, .. BuiltInProcedures.All]);
        checks.Check(plan);
        PlanChecks.CheckModel(plan, settings.Model);
        var points = plan.Jobs.Select(job => checks.ProcedureOf(job).Plan(job).ToList()).ToList();
        var usesEchoes = plan.Jobs.Any(job => checks.ProcedureOf(job) is not CnRefProcedure);
        foreach (var warning in RackChecks.Check(rack, settings, plan, points.SelectMany(planned => planned), usesEchoes))
        {
            recorder.Notice(NoticeKind.Warning, warning);
        }

        // The points that will rest on a reference: up to the next change of signal or criterion, or the next cn-ref.
        (Signal, Criterion) SetUpOf(Job job) => (job.Signal, RackChecks.CriterionOf(job, settings, rack));
        int PointsAhead(int from) => plan.Jobs.Index().Skip(from)
            .TakeWhile(next => SetUpOf(next.Item) == SetUpOf(plan.Jobs[from])
                && (next.Index == from || checks.ProcedureOf(next.Item) is not CnRefProcedure))
            .Sum(next => checks.ProcedureOf(next.Item) is CnRefProcedure ? 0 : Math.Max(1, points[next.Index].Count));

        var runner = new PointRunner(new(rack, recorder, settings), new(PointsAhead, usesEchoes));
        foreach (var (index, job) in plan.Jobs.Index())
        {
            try
            {
                await checks.ProcedureOf(job).RunAsync(new(runner, index, job), ct);
            }
            catch (JobAbandonedException)
            {
                // Its last row says why.
            }
        }

        await runner.References.CloseAsync(ct);
    }
}
