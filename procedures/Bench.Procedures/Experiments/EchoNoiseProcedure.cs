namespace Bench.Procedures;

/// <summary>How an echo's noise grows with its power (the article's Figs. 5 and 7).</summary>
internal sealed class EchoNoiseProcedure : Procedure
{
    public override string Name => "echo-noise";

    internal override string Description => "ENF against echo power at each delay, with R and M separated (Figs. 5 and 7)";

    internal override JobOptions Takes => JobOptions.Delays | JobOptions.Points;

    public override IEnumerable<PlannedPoint> Plan(Job job) =>
        from delay in DelaysOf(job)
        from step in Enumerable.Range(1, StepsOf(job))
        select new PlannedPoint(EchoProfile.Of(new Echo(delay, default)), Knob.EchoLevel, new(step * SweptRange.FineStepDb));

    public override async Task RunAsync(Station station, CancellationToken ct)
    {
        foreach (var delay in DelaysOf(station.Job))
        {
            for (var step = 1; step <= StepsOf(station.Job); step++)
            {
                var level = await station.FindLevelAsync(new(delay) { BackOff = new(step * station.FineStep.Value) }, ct);
                if (level.Status is PointStatus.Tolerates0Db or PointStatus.LosesLock)
                {
                    break;
                }
            }
        }
    }

    internal override Conclusions Conclude(Job job, EchoModel model, IReadOnlyList<MeasuredPoint> points) =>
        EchoNoiseAnalysis.Of(model, points);

    static IReadOnlyList<Delay> DelaysOf(Job job) => job.Delays ?? BuiltInEchoes.Table1Delays;

    static int StepsOf(Job job) => job.Points ?? 20;
}
