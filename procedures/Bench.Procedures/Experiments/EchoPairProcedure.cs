namespace Bench.Procedures;

/// <summary>Trades one echo against another at a fixed END, to test that their noise adds (the article's Figs. 6 and 8).</summary>
internal sealed class EchoPairProcedure : Procedure
{
    public override string Name => "echo-pair";

    internal override string Description => "One echo traded against another at a fixed END: does their noise add? (Figs. 6 and 8)";

    internal override JobOptions Takes => JobOptions.Delays | JobOptions.End | JobOptions.Points;

    public override IEnumerable<PlannedPoint> Plan(Job job)
    {
        var (first, second, end, steps) = OptionsOf(job);
        Echo[] both = [new(first, default), new(second, default)];
        return new[] { EchoProfile.Of(both[1]), EchoProfile.Of(both[0]) }.Concat(Enumerable.Repeat(EchoProfile.Of(both), steps - 1))
            .Select(echoes => new PlannedPoint(echoes, Knob.EchoLevel, end));
    }

    public override async Task RunAsync(Station station, CancellationToken ct)
    {
        var (first, second, end, steps) = OptionsOf(station.Job);

        // Each echo alone gives an end of the line, and so the size of the steps along it.
        var secondAlone = await station.FindLevelAsync(new(second) { EndDirect = end }, ct);
        var firstAlone = await station.FindLevelAsync(new(first) { EndDirect = end }, ct);
        if (firstAlone.Setting is not { } firstMost || secondAlone.Setting is not { } secondMost)
        {
            return;
        }

        for (var step = 1; step < steps; step++)
        {
            var part = (double)step / steps;
            var other = new Echo(first, firstMost + Db.FromRatio(part));
            await station.FindLevelAsync(
                new(second) { EndDirect = end, Other = other, Share = 1 - part, Guess = secondMost + Db.FromRatio(1 - part) }, ct);
        }
    }

    internal override Conclusions Conclude(Job job, EchoModel model, IReadOnlyList<MeasuredPoint> points)
    {
        var (first, second, end, _) = OptionsOf(job);
        var finding = EchoPairAnalysis.Of(model, first, second, end, points);
        return new(points)
        {
            Findings = finding is null ? [] : [finding],
            Warnings = finding is null && points.Any(point => point.Row.Status == PointStatus.Tolerates0Db)
                ? [$"echo-pair has no line to draw: even a 0 dB echo costs less than {end}. Give a smaller --end, or longer delays."]
                : [],
        };
    }

    static (Delay First, Delay Second, Db End, int Steps) OptionsOf(Job job)
    {
        if ((job.Delays ?? [.. BuiltInEchoes.Table1Delays.Take(2)]) is not [var first, var second] || first == second)
        {
            throw new InputException("echo-pair needs two different delays.", "Give them as in 0.53us,0.92us.");
        }

        if (job.End is { Value: < 0.3 or > 15 })
        {
            throw new InputException($"echo-pair cannot measure at an END of {job.End}.", "Give one from 0.3 to 15 dB.");
        }

        return (first, second, job.End ?? new(1), Math.Max(2, job.Points ?? 6));
    }
}
