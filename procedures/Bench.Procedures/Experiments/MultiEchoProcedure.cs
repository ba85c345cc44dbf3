namespace Bench.Procedures;

/// <summary>Each echo of a profile alone, and then all together (the article's Table 2).</summary>
internal sealed class MultiEchoProcedure : Procedure
{
    public override string Name => "multi-echo";

    internal override string Description => "Each echo alone, then all together: do their ENFs add up? (Table 2)";

    internal override JobOptions Takes => JobOptions.Echoes;

    public override IEnumerable<PlannedPoint> Plan(Job job)
    {
        var whole = job.Echoes ?? BuiltInEchoes.Table2;
        return whole.Echoes.Count < 2
            ? throw new InputException("multi-echo needs at least two echoes.", "Give more, or use 'end' for one.")
            : whole.Echoes.Select(echo => EchoProfile.Of(echo)).Append(whole).Select(echoes => new PlannedPoint(echoes));
    }

    public override async Task RunAsync(Station station, CancellationToken ct)
    {
        foreach (var point in Plan(station.Job))
        {
            await station.FindAttenuationAsync(point.Echoes, ct);
        }
    }

    internal override Conclusions Conclude(Job job, EchoModel model, IReadOnlyList<MeasuredPoint> points) =>
        MultiEchoAnalysis.Of(model, points);
}
