namespace Bench.Testing;

/// <summary>How the ENDs of many seeded runs stand against the simulator's truth.</summary>
/// <param name="Held">The part of the runs whose stated interval held the truth. A run with no figure did not.</param>
/// <param name="BiasDb">The mean error.</param>
/// <param name="U95Db">The mean counting term.</param>
/// <param name="RackTimeS">The mean rack time of the row.</param>
/// <param name="CountedS">How much of that was spent counting errors.</param>
internal sealed record Coverage(double Held, double BiasDb, double U95Db, double RackTimeS, double CountedS)
{
    /// <summary>The mean rack time of the whole run.</summary>
    public double WholeTimeS { get; private init; }

    public static async Task<Coverage> OfAsync(SimulatedRun run, EchoProfile echoes, int runs)
    {
        var truth = run.Truth(DvbtMode.Uk).EndTotal(echoes)?.Value
            ?? throw new ArgumentException("These echoes have no END.", nameof(echoes));
        var results = new RunResults[runs];
        await Parallel.ForAsync(0, runs, async (i, _) =>
            results[i] = await run.Seeded(i + 1).RunAsync(new Job("end", Signal.Default) { Echoes = echoes }));
        var points = Array.ConvertAll(results, result => result.Jobs[0].Points[0]);
        var rows = Array.ConvertAll(points, point => point.Row);
        return new(
            (double)rows.Count(row => Math.Abs((row.EndTotalDb ?? double.NaN) - truth) <= row.EndU95Db) / runs,
            rows.Average(row => row.EndTotalDb - truth) ?? double.NaN,
            rows.Average(row => row.EndU95CountingDb) ?? double.NaN,
            rows.Average(row => row.RackTimeS) ?? double.NaN,
            points.Average(point => point.Repeats.Concat(point.LaterReferences).Append(point.Curve).Append(point.Reference).Sum(Counted)))
        {
            WholeTimeS = results.Average(result => result.RackTimeS),
        };

        static double Counted(BerCurve? curve) =>
            curve?.Readings.Sum(reading => reading.Bits / DvbtMode.Uk.ViterbiBitRate ?? (reading.Ratio is null ? 0 : reading.GateS)) ?? 0;
    }

    /// <summary>One echo past the equaliser limit is all noise, so its level for an END_direct follows from the bucket alone.</summary>
    public static EchoProfile EchoCosting(double endDirectDb) =>
        EchoProfile.Of(new Echo(new(100), new(Math.Round(Db.FromRatio(1 - new Db(-endDirectDb).ToRatio()).Value - 19, 1))));
}
