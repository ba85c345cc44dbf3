using System.Globalization;
using Bench.Simulation;

namespace Bench.Benchmarks;

/// <summary><c>characterise</c> on random receivers: its rack time, and how well its model predicts profiles that it never saw.</summary>
/// <remarks>The arguments are the receivers a case (500), and a part of a name to run only those cases.</remarks>
internal static class FitBenchmark
{
    const int ProfilesEach = 20;

    public static async Task RunAsync(string[] args)
    {
        var count = args is [var given, ..] ? int.Parse(given, CultureInfo.InvariantCulture) : 500;
        Console.WriteLine($"| {count} receivers a case | Interval held | rms error dB | Largest error dB | Median ± dB "
            + "| Parameters held | Said not to fit | Rack time s: mean | longest |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        var cases = Cases().Where(each => each.Name.Contains(args.ElementAtOrDefault(1) ?? "", StringComparison.Ordinal));
        foreach (var (name, runOf) in cases)
        {
            var receivers = new RandomReceiver[count];
            await Parallel.ForAsync(0, count, async (i, _) =>
                receivers[i] = await RandomReceiver.CharacteriseAsync(runOf(RandomReceiver.Draw(i + 1))));
            Console.WriteLine($"| {name} | {Cells(receivers)} |");
        }
    }

    static IEnumerable<(string Name, Func<SimulatorSettings, SimulatedRun> RunOf)> Cases()
    {
        static SimulatedRun Adaptive(SimulatorSettings receiver) =>
            new SimulatedRun { Simulator = receiver }.Searching(SearchMethod.Adaptive);
        yield return ("adaptive search", Adaptive);
        yield return ("step search", receiver => new() { Simulator = receiver });
        yield return ("adaptive, 0.05 dB from lock to lock", receiver => Adaptive(receiver with { LockSpreadDb = 0.05 }));
    }

    static string Cells(RandomReceiver[] receivers)
    {
        var errors = receivers.SelectMany((receiver, i) => receiver.Predict(i + 1, ProfilesEach)).ToList();
        var median = errors.Select(error => error.U95Db ?? double.PositiveInfinity).Order().ElementAt(errors.Count / 2);
        var parameters = (
            from receiver in receivers
            from parameter in ModelParameters.All.Take(4)
            let estimate = receiver.Fit.Receiver.EstimateOf(parameter)
            select Math.Abs(estimate.Value - receiver.Truth.ValueOf(parameter)) <= estimate.U95).ToList();
        return string.Join(
            " | ",
            Percent(errors, error => error.Held),
            $"{Math.Sqrt(errors.Average(error => error.ErrorDb * error.ErrorDb)):0.000}",
            $"{errors.Max(error => Math.Abs(error.ErrorDb)):0.00}",
            $"{median:0.000}",
            Percent(parameters, held => held),
            Percent(receivers, receiver => receiver.Fit.Receiver.DescribesReceiver == false),
            $"{receivers.Average(receiver => receiver.RackTimeS):0}",
            $"{receivers.Max(receiver => receiver.RackTimeS):0}");
    }

    static string Percent<T>(IReadOnlyCollection<T> all, Func<T, bool> counts) => $"{100.0 * all.Count(counts) / all.Count:0.0} %";
}
