using System.Globalization;
using Bench.Procedures;

namespace Bench.Benchmarks;

/// <summary>Rack time, bias and the coverage of the 95 % interval, for both searches.</summary>
/// <remarks>The arguments are the runs a case (2,000), and a part of a name to run only those cases.</remarks>
internal static class AccuracyBenchmark
{
    const int RunsForEachPaper = 20;
    const string Headings = "held | bias dB | ± dB | time s";

    public static async Task RunAsync(string[] args)
    {
        var runs = args is [var count, ..] ? int.Parse(count, CultureInfo.InvariantCulture) : 2000;
        Console.WriteLine($"| `end`, {runs} runs a case | Step: {Headings} | Adaptive: {Headings} | of it counting s | Time ratio |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        var chosen = args.ElementAtOrDefault(1);
        foreach (var (name, run, echoes) in Cases().Where(each => each.Name.Contains(chosen ?? "", StringComparison.Ordinal)))
        {
            var step = await Coverage.OfAsync(run, echoes, runs);
            var adaptive = await Coverage.OfAsync(run.Searching(SearchMethod.Adaptive), echoes, runs);
            var ratio = step.RackTimeS / adaptive.RackTimeS;
            Console.WriteLine($"| {name} | {Cells(step)} | {Cells(adaptive)} | {adaptive.CountedS:0.0} | {ratio:0.0} |");
        }

        if (chosen is null)
        {
            await PrintPapersAsync(Math.Max(2, runs / RunsForEachPaper));
        }
    }

    static async Task PrintPapersAsync(int papers)
    {
        Console.WriteLine();
        Console.WriteLine($"| `paper`, {papers} runs | Rack time s | END: rms error dB | mean ± dB | held | R/P: rms | Echo power: rms |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach (var method in Enum.GetValues<SearchMethod>())
        {
            await PrintPaperAsync(method, papers);
        }
    }

    static string Cells(Coverage coverage) =>
        $"{100 * coverage.Held:0.0} % | {coverage.BiasDb:+0.000;-0.000;0.000} | {coverage.U95Db:0.000} | {coverage.RackTimeS:0.0}";

    static IEnumerable<(string Name, SimulatedRun Run, EchoProfile Echoes)> Cases()
    {
        var (run, table2) = (new SimulatedRun(), BuiltInEchoes.Table2);
        yield return ("`table2`", run, table2);
        yield return ("total power held", run.With(simulator => simulator with { Holds = HeldLevel.Total }), table2);
        yield return ("burstiness 1", run.With(simulator => simulator with { Burstiness = 1 }), table2);
        yield return ("burstiness 30", run.With(simulator => simulator with { Burstiness = 30 }), table2);
        yield return ("slope 0.5 decades/dB", run.With(simulator => simulator with { BerSlope = 0.5 }), table2);
        yield return ("slope 2 decades/dB", run.With(simulator => simulator with { BerSlope = 2 }), table2);
        yield return ("0.25 dB attenuator", run.WithAttenuatorStep(0.25), table2);
        yield return ("ratio only, 1 s window", run.WithRatioOnlyReceiver(), table2);
        yield return ("END 0.1 dB", run, Coverage.EchoCosting(0.1));
        yield return ("END 6 dB", run, Coverage.EchoCosting(6));
        foreach (var criterion in new[] { "per", "per:1e-2", "ber:1e-5" })
        {
            var byCriterion = run.Searching(search => search with { Criterion = Criterion.Parse(criterion) });
            yield return ($"criterion `{criterion}`", byCriterion, table2);
        }

        // The default simulator's threshold is at 31 dB, give or take the seed's 3 dB.
        yield return ("start 15 dB too noisy", run.Searching(search => search with { StartDb = 16 }), table2);
        yield return ("start 15 dB too quiet", run.Searching(search => search with { StartDb = 46 }), table2);
    }

    static async Task PrintPaperAsync(SearchMethod method, int runs)
    {
        var run = new SimulatedRun().Searching(method);
        var truth = run.Truth(DvbtMode.Uk);
        var results = new RunResults[runs];
        await Parallel.ForAsync(
            0, runs, async (i, _) => results[i] = await run.Seeded(i + 1).RunAsync(BuiltInProcedures.Paper(Signal.Default)));

        var ends = (
            from point in results.SelectMany(result => result.Jobs).SelectMany(job => job.Points)
            where point.Row.EndTotalDb is not null
            let trueEnd = truth.EndTotal(point.Echoes)?.Value
            select (Error: point.Row.EndTotalDb - trueEnd ?? double.NaN, U95: point.Row.EndU95CountingDb ?? 0)).ToList();
        var findings = results.Select(result => result.Jobs.SelectMany(job => job.Findings).ToList()).ToList();
        var rPerP = findings.Select(all => (all.OfType<EchoNoiseFinding>().First().RPerP?.Value / truth.RPerP ?? double.NaN) - 1);
        var pairPower = truth.A0 * (1 - new Db(-1).ToRatio()) / truth.RPerP;
        var total = findings.Select(all => (all.OfType<EchoPairFinding>().First().TotalEchoPower.Value / pairPower) - 1);
        Console.WriteLine(
            $"| {method.Keyword()} | {results.Average(result => result.RackTimeS):0} | {Rms(ends.Select(end => end.Error)):0.000} "
            + $"| {ends.Average(end => end.U95):0.000} | {100.0 * ends.Count(end => Math.Abs(end.Error) <= end.U95) / ends.Count:0.0} % "
            + $"| {100 * Rms(rPerP):0.00} % | {100 * Rms(total):0.00} % |");
    }

    static double Rms(IEnumerable<double> errors) => Math.Sqrt(errors.Average(error => error * error));
}
