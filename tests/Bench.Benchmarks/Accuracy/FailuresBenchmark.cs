using System.Globalization;
using Bench.Simulation;

namespace Bench.Benchmarks;

/// <summary>The two searches by visible failures, on simulated boxes.</summary>
/// <remarks>The arguments are the runs a case (2,000), and a part of a name to run only those cases.</remarks>
internal static class FailuresBenchmark
{
    const string Headings = "held | bias dB | ± dB | time s";

    public static async Task RunAsync(string[] args)
    {
        var runs = args is [var count, ..] ? int.Parse(count, CultureInfo.InvariantCulture) : 2000;
        Console.WriteLine($"| `end`, {runs} runs a case | Step: {Headings} | Adaptive: {Headings} |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var (name, run) in Cases().Where(each => each.Name.Contains(args.ElementAtOrDefault(1) ?? "", StringComparison.Ordinal)))
        {
            var step = await Coverage.OfAsync(run, BuiltInEchoes.Table2, runs);
            var adaptive = await Coverage.OfAsync(run.Searching(SearchMethod.Adaptive), BuiltInEchoes.Table2, runs);
            Console.WriteLine($"| {name} | {Cells(step)} | {Cells(adaptive)} |");
        }
    }

    static string Cells(Coverage coverage) =>
        $"{100 * coverage.Held:0.0} % | {coverage.BiasDb:+0.000;-0.000;0.000} | {coverage.U95Db:0.00} | {coverage.WholeTimeS:0}";

    static IEnumerable<(string Name, SimulatedRun Run)> Cases()
    {
        yield return ("slope 3 decades/dB", Box(box => box with { FailureSlope = 3 }));
        yield return ("slope 5 decades/dB", Box(box => box));
        yield return ("slope 8 decades/dB", Box(box => box with { FailureSlope = 8 }));
        yield return ("clusters of 5 in 4 s", Clustered(5, 4));
        yield return ("clusters of 10 in 10 s", Clustered(10, 10));
        yield return ("10 stray failures an hour", Box(box => box with { StrayFailuresPerHour = 10 }));
        yield return ("picture returns in 5 s", Box(box => box with { PictureTime = TimeSpan.FromSeconds(5) }));
        yield return ("`esr5`", Box(box => box, "esr5"));
    }

    static SimulatedRun Clustered(int size, double seconds) =>
        Box(box => box with { FailureClusterSize = size, FailureClusterTime = TimeSpan.FromSeconds(seconds) });

    static SimulatedRun Box(Func<SimulatorSettings, SimulatorSettings> change, string criterion = "clean:30s") =>
        new SimulatedRun().With(change).Searching(search => search with { Criterion = Criterion.Parse(criterion) });
}
