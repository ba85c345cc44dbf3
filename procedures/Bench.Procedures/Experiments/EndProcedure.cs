namespace Bench.Procedures;

/// <summary>One bucket measurement for one echo profile (the article's Figs. 2 and 3).</summary>
internal sealed class EndProcedure : Procedure
{
    public override string Name => "end";

    internal override string Description => "END and ENF of one echo profile (Figs. 2 and 3)";

    internal override JobOptions Takes => JobOptions.Echoes;

    public override IEnumerable<PlannedPoint> Plan(Job job) => [new(EchoesOf(job))];

    public override Task RunAsync(Station station, CancellationToken ct) => station.FindAttenuationAsync(EchoesOf(station.Job), ct);

    static EchoProfile EchoesOf(Job job) => job.Echoes ?? BuiltInEchoes.Table2;
}
