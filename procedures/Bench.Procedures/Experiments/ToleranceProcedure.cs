namespace Bench.Procedures;

/// <summary>With no added noise, the largest echo that can be received at each delay (the article's Fig. 1).</summary>
internal sealed class ToleranceProcedure : Procedure
{
    // In the UK mode these make 1, 2, 4, 6 and 7 µs, and then 8, 10, 15, 20, 30 and on to 100 µs.
    static readonly double[] SeventhsOfGuard = [1, 2, 4, 6, 7];
    static readonly double[] UkMicrosecondsBeyondGuard = [1, 3, 8, 13, 23, 33, 43, 53, 63, 73, 83, 93];

    public override string Name => "tolerance";

    internal override string Description => "The largest tolerable echo against delay, with no added noise (Fig. 1)";

    internal override JobOptions Takes => JobOptions.Delays;

    public override IEnumerable<PlannedPoint> Plan(Job job) =>
        DelaysOf(job).Select(delay => new PlannedPoint(EchoProfile.Of(new Echo(delay, default)), Knob.EchoLevel));

    public override async Task RunAsync(Station station, CancellationToken ct)
    {
        foreach (var delay in DelaysOf(station.Job))
        {
            await station.FindLevelAsync(new(delay), ct);
        }
    }

    internal override Conclusions Conclude(Job job, EchoModel model, IReadOnlyList<MeasuredPoint> points) => ToleranceAnalysis.Of(points);

    static IReadOnlyList<Delay> DelaysOf(Job job)
    {
        var guard = job.Signal.Mode.GuardTime.Microseconds;
        var stretch = job.Signal.Mode.UsefulTime.Microseconds / DvbtMode.Uk.UsefulTime.Microseconds;
        return job.Delays ??
        [
            .. SeventhsOfGuard.Select(sevenths => guard * sevenths / 7)
                .Concat(UkMicrosecondsBeyondGuard.Select(beyond => guard + (beyond * stretch)))
                .Select(microseconds => new Delay(Math.Round(microseconds, 2))),
        ];
    }
}
