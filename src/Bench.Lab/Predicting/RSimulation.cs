using Bench.Procedures;

namespace Bench.Lab;

/// <summary>One constellation and one echo profile in the simulation of R.</summary>
internal sealed record RSimulationRow(EchoModel Model, EchoProfile Echoes, Db FlatCn, Db? EndDirect, double? R, double? RPerP);

/// <summary>The article's per-carrier simulation of R, in each constellation.</summary>
internal sealed class RSimulation
{
    static readonly double[] LevelsDb = [-20, -10, -6, -3];

    /// <summary>Simulates the given echoes, or else one short echo at several levels.</summary>
    public RSimulation(ModelledReceiver receiver, EchoProfile? given, double? rawBer)
    {
        var profiles = given is null ? ShortEchoes(receiver.Model.Mode) : [given];
        RawBer = rawBer ?? CarrierSimulation.ArticleRawBer;
        Rows =
        [
            .. from constellation in Enum.GetValues<Constellation>()
            let model = receiver.In(receiver.Model.Mode with { Constellation = constellation, CodeRate = CodeRate.Rate2of3 })
            from echoes in profiles
            let result = CarrierSimulation.Run(model, echoes, RawBer)
            select new RSimulationRow(model, echoes, result.FlatCn, result.EndDirect, result.R, result.RPerP),
        ];
    }

    public double RawBer { get; }

    public IReadOnlyList<RSimulationRow> Rows { get; }

    public IEnumerable<string> Warnings =>
        Rows.DistinctBy(row => row.Echoes).SelectMany(row => ModelWarnings.For(row.Echoes, row.Model.Mode));

    static EchoProfile[] ShortEchoes(DvbtMode mode)
    {
        // Whole ripples, as in Table 1: otherwise the echo's phase would change the signal's power.
        var delayUs = Math.Round(ChannelResponse.NearestWholeRipples(BuiltInEchoes.Table1Delays[0], mode).Microseconds, 4);
        return [.. LevelsDb.Select(level => EchoProfile.Of(new Echo(new(delayUs), new(level))))];
    }
}
