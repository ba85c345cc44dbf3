using System.Globalization;
using Bench.Simulation;

namespace Bench.Benchmarks;

/// <summary>
/// <c>soak [RUNS [FIRST SEED]]</c>: simulated runs with random faults of every kind. It exits with 1 if the promise is broken.
/// A soak of one run prints all that went over the wire.
/// </summary>
internal static class SoakBenchmark
{
    const double LeastShareFinished = 0.99;

    public static async Task RunAsync(string[] args)
    {
        var (runs, firstSeed) = (Argument(args, 0) ?? 1000, Argument(args, 1) ?? 1);
        if (runs == 1)
        {
            await TraceAsync(SoakCase.Draw(firstSeed));
            return;
        }

        var outcomes = await SoakRun.ManyAsync(runs, firstSeed);
        foreach (var outcome in outcomes.Where(outcome => outcome.Breaches.Count > 0 || outcome.GaveUpOnPassingFaults))
        {
            Console.WriteLine(outcome);
        }

        Console.WriteLine("\n| Faults | Runs | Faults that struck | Finished | Wrong | Hung | Crashed | Left unsafe |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var group in outcomes.GroupBy(outcome => outcome.Case.Ordeal).OrderBy(group => group.Key))
        {
            WriteRow(group.Key.Keyword(), [.. group]);
        }

        WriteRow("all", outcomes);
        var passing = outcomes.Where(outcome => outcome.Case.HasOnlyPassingFaults).ToList();
        var finished = (double)passing.Count(outcome => outcome.Failure is null) / passing.Count;
        var figures = outcomes.SelectMany(outcome => outcome.Figures).ToList();
        var kinds = outcomes.SelectMany(outcome => outcome.Faults).Select(fault => fault.Kind).Distinct().Count();
        var held = (double)figures.Count(figure => figure.IsHeld) / figures.Count;
        Console.WriteLine($"\n{kinds} of {Enum.GetValues<FaultKind>().Length} kinds struck.");
        Console.WriteLine($"With passing faults only, {finished:P1} of the runs finished.");
        Console.WriteLine($"Of {figures.Count} figures, {held:P1} had the truth in their 95 % interval.");
        Environment.ExitCode = finished < LeastShareFinished || outcomes.Any(outcome => outcome.Breaches.Count > 0) ? 1 : 0;
    }

    static int? Argument(string[] args, int index) => index < args.Length ? int.Parse(args[index], CultureInfo.InvariantCulture) : null;

    static void WriteRow(string name, SoakOutcome[] outcomes)
    {
        var breaches = Enum.GetValues<Breach>()
            .Select(kind => outcomes.Count(outcome => outcome.Breaches.Exists(breach => breach.Kind == kind)));
        Console.WriteLine($"| {name} | {outcomes.Length} | {outcomes.Sum(outcome => outcome.Faults.Count)} "
            + $"| {outcomes.Count(outcome => outcome.Failure is null)} | {string.Join(" | ", breaches)} |");
    }

    static async Task TraceAsync(SoakCase soak)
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

        Console.WriteLine(outcome);
    }
}
