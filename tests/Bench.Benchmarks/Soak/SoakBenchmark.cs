using System.Globalization;
using Bench.Simulation;

namespace Bench.Benchmarks;

/// <summary>
/// <c>soak [RUNS [FIRST SEED]]</c>: simulated runs with random faults of every kind. It exits with 1 if the promise is broken.
/// A soak of one run also prints all that went over the wire.
/// </summary>
internal static class SoakBenchmark
{
    const double LeastShareFinished = 0.99;

    public static async Task RunAsync(string[] args)
    {
        var (runs, firstSeed) = (Argument(args, 0) ?? 1000, Argument(args, 1) ?? 1);
        var outcomes = runs == 1 ? [await TraceAsync(SoakCase.Draw(firstSeed))] : await SoakAsync(runs, firstSeed);
        foreach (var outcome in outcomes.Where(outcome => runs == 1 || outcome.Breaches.Count > 0 || GaveUpNeedlessly(outcome)))
        {
            Console.WriteLine(outcome.Case);
            outcome.Breaches.ForEach(breach => Console.WriteLine($"  {breach.Kind.Keyword()}: {breach.What}"));
            Console.WriteLine($"  {outcome.Failure?.ReplaceLineEndings(" ") ?? "exit code 0"}");
        }

        Console.WriteLine("\n| Faults | Runs | Faults that struck | Finished | Wrong | Hung | Crashed | Left unsafe |\n|---|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var group in outcomes.GroupBy(outcome => outcome.Case.Ordeal).OrderBy(group => group.Key))
        {
            WriteRow(group.Key.Keyword(), [.. group]);
        }

        WriteRow("all", outcomes);
        var passing = outcomes.Where(outcome => outcome.Case.HasOnlyPassingFaults).ToList();
        var finished = (double)passing.Count(outcome => outcome.Failure is null) / passing.Count;
        var figures = outcomes.SelectMany(outcome => outcome.Figures).ToList();
        var kinds = outcomes.SelectMany(outcome => outcome.Faults).Select(fault => fault.Kind).Distinct().Count();
        Console.WriteLine($"\n{kinds} of {Enum.GetValues<FaultKind>().Length} kinds struck. With passing faults only, {finished:P1} finished.");
        Console.WriteLine($"Of {figures.Count} figures, {(double)figures.Count(figure => figure.IsHeld) / figures.Count:P1} had the truth in their 95 % interval.");
        Environment.ExitCode = finished < LeastShareFinished || outcomes.Any(outcome => outcome.Breaches.Count > 0) ? 1 : 0;
    }

    public static async Task<SoakOutcome[]> SoakAsync(int runs, int firstSeed)
    {
        var outcomes = new SoakOutcome[runs];
        await Parallel.ForAsync(0, runs, async (i, _) => outcomes[i] = await new SoakRun(SoakCase.Draw(firstSeed + i)).RunAsync());
        return outcomes;
    }

    public static bool GaveUpNeedlessly(SoakOutcome outcome) => outcome.Case.HasOnlyPassingFaults && outcome.Failure is not null;

    static int? Argument(string[] args, int index) => index < args.Length ? int.Parse(args[index], CultureInfo.InvariantCulture) : null;

    static void WriteRow(string name, SoakOutcome[] outcomes)
    {
        var breaches = Enum.GetValues<Breach>().Select(kind => outcomes.Count(outcome => outcome.Breaches.Exists(breach => breach.Kind == kind)));
        Console.WriteLine($"| {name} | {outcomes.Length} | {outcomes.Sum(outcome => outcome.Faults.Count)} "
            + $"| {outcomes.Count(outcome => outcome.Failure is null)} | {string.Join(" | ", breaches)} |");
    }

    static async Task<SoakOutcome> TraceAsync(SoakCase soak)
    {
        List<(double TimeS, string Text)> lines = [];
        var outcome = await new SoakRun(soak, entry => lines.Add(entry is Exchange step
            ? (step.TimeS, $"{step.Resource} {step.Kind.Keyword()} {Visa.WireText.Escape(step.Data)} {step.Fault}")
            : (((Observation)entry).TimeS, $"{entry}"))).RunAsync();
        var faults = outcome.Faults.Select(fault => (TimeS: fault.Time.TotalSeconds, Text: $"FAULT {fault}"));
        foreach (var (timeS, text) in faults.Concat(lines).OrderBy(line => line.TimeS))
        {
            Console.WriteLine($"{timeS,9:0.000} {text}");
        }

        return outcome;
    }
}
