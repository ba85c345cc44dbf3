namespace Bench.Procedures;

/// <summary>The C/N at the threshold with no echo (the article's Fig. 3).</summary>
internal sealed class CnRefProcedure : Procedure
{
    public override string Name => "cn-ref";

    internal override string Description => "C/N at the reference BER with no echo (Fig. 3)";

    internal override JobOptions Takes => JobOptions.None;

    public override IEnumerable<PlannedPoint> Plan(Job job) => [new(EchoProfile.None)];

    public override Task RunAsync(Station station, CancellationToken ct) => station.FindCnRefAsync(ct);
}
