using System.Globalization;
using Bench.Procedures;
using Bench.Simulation;

namespace Bench.Benchmarks;

/// <summary>How the method does on racks that are not ideal.</summary>
internal static class RacksBenchmark
{
    const string Usage = """
        racks [N]              N racks (5,000) with one to four traits each: the table by trait
        racks alone [N]        N racks (100) for each trait, with that trait alone
        racks sound [N]        N sound racks (2,000): warnings, coverage and bias
        racks time [N]         the whole rack time on the default simulator, over N runs (200)
        racks rows [NAME]      the examples, or one of them with its observations
        racks case SEED        one rack with its observations
          --trait A[,B]        give each rack just these traits; "none" for a sound rack
          --search step|adaptive
          --seed N             the first seed (1)
          --list wrong|missed|no-figure|warned [--most N]   print those racks (20)
        """;

    public static async Task RunAsync(string[] args)
    {
        var options = new Options(args);
        var task = options.Words switch
        {
            ["alone", ..] => PrintByTraitAsync(
                options, [.. Traits.All.SelectMany(trait => options.Seeds(100).Select(seed => RandomRacks.With(seed, trait)))]),
            ["sound", ..] => PrintSoundAsync(options),
            ["time", ..] => PrintTimesAsync(options.Count(200)),
            ["rows"] => PrintExamplesAsync(options),
            ["rows", var name] => TraceAsync(ExampleRacks.Named(name).By(options.Searches[^1], options.FirstSeed)),
            ["case", _] => TraceAsync(options.Draw(options.Count(1))),
            [] or [[>= '0' and <= '9', ..]] => PrintByTraitAsync(options, [.. options.Seeds(5000).Select(options.Draw)]),
            _ => Console.Error.WriteLineAsync(Usage),
        };
        await task;
    }

    static async Task PrintByTraitAsync(Options options, List<RackCase> cases)
    {
        var outcomes = await RackOutcome.OfAsync(cases);
        Console.WriteLine(
            "| Trait | Racks | Can be measured | Gave a figure | Interval held | Median ± dB | Cause named | Silently wrong |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var trait in Traits.All)
        {
            PrintRow($"`{trait.Name}`", [.. outcomes.Where(outcome => outcome.Case.Traits.Contains(trait))]);
        }

        foreach (var method in options.Searches)
        {
            PrintRow($"{method.Keyword()} search", [.. outcomes.Where(outcome => outcome.Case.Run.Method.Search.Method == method)]);
        }

        PrintRow("**all**", outcomes);
        PrintChosen(options, outcomes);
    }

    static void PrintRow(string name, RackOutcome[] outcomes)
    {
        if (outcomes.Length == 0)
        {
            return;
        }

        var measurable = outcomes.Where(outcome => outcome.Case.CanBeMeasured).ToList();
        var figures = measurable.FindAll(outcome => outcome.Figure is not null);
        var median = figures.Select(outcome => outcome.Figure?.U95).Order().ElementAtOrDefault(figures.Count / 2);
        Console.WriteLine(
            $"| {name} | {outcomes.Length} | {measurable.Count} | {Share(measurable, outcome => outcome.Figure is not null)} "
            + $"| {Share(figures, outcome => outcome.HoldsTruth)} | {median:0.00} | {Share(outcomes, outcome => outcome.NamesCause)} "
            + $"| {Share(outcomes, outcome => outcome.IsSilentlyWrong)} |");
    }

    static async Task PrintSoundAsync(Options options)
    {
        var outcomes = await RackOutcome.OfAsync([.. options.Seeds(2000).Select(seed => RandomRacks.With(seed))]);
        Console.WriteLine("| Sound | Racks | Gave a figure | Any warning | Interval held | Bias dB | Mean ± dB | Mean rack time s |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var search in outcomes.GroupBy(outcome => outcome.Case.Run.Method.Search.Method))
        {
            var runs = search.ToList();
            Console.WriteLine(
                $"| {search.Key.Keyword()} search | {runs.Count} | {Share(runs, run => run.Figure is not null)} "
                + $"| {Share(runs, run => run.Messages.Count > 0)} | {Share(runs, run => run.HoldsTruth)} "
                + $"| {runs.Average(run => run.Figure?.Value - run.Truth):+0.000;-0.000;0.000} "
                + $"| {runs.Average(run => run.Figure?.U95):0.000} | {runs.Average(run => run.RackTimeS):0.0} |");
        }

        PrintChosen(options, outcomes);
    }

    static async Task PrintTimesAsync(int runs)
    {
        const int RunsForEachPaper = 20;
        Plan end = new("end", [new("end", Signal.Default) { Echoes = BuiltInEchoes.Table2 }]);
        Console.WriteLine("| Mean rack time from connecting to the answer, s | `end` | `paper` |");
        Console.WriteLine("|---|--:|--:|");
        foreach (var method in Enum.GetValues<SearchMethod>())
        {
            var paper = await MeanTimeAsync(BuiltInProcedures.Paper(Signal.Default), method, Math.Max(1, runs / RunsForEachPaper));
            Console.WriteLine($"| {method.Keyword()} search | {await MeanTimeAsync(end, method, runs):0.00} | {paper:0} |");
        }
    }

    static async Task<double> MeanTimeAsync(Plan plan, SearchMethod method, int runs)
    {
        var seconds = new double[runs];
        await Parallel.ForAsync(0, runs, async (i, ct) =>
        {
            var clock = new VirtualClock();
            var run = new SimulatedRun().Searching(method).Seeded(i + 1);
            await run.RunAsync(plan, new SimulatedRack(run.Simulator, clock), ct);
            seconds[i] = clock.Elapsed.TotalSeconds;
        });
        return seconds.Average();
    }

    static async Task PrintExamplesAsync(Options options)
    {
        var cases = ExampleRacks.All.Prepend(ExampleRacks.Sound)
            .SelectMany(example => options.Searches.Select(method => example.By(method, options.FirstSeed)));
        foreach (var outcome in await RackOutcome.OfAsync([.. cases]))
        {
            Console.WriteLine($"{outcome.Case.Name}, {outcome.Case.Run.Method.Search.Method.Keyword()}: {outcome.Summary()}");
        }
    }

    static async Task TraceAsync(RackCase rack) => Console.WriteLine(await RackOutcome.OfAsync(rack, Console.WriteLine));

    static void PrintChosen(Options options, RackOutcome[] outcomes)
    {
        var chosen = outcomes.Where(outcome => outcome.Crashed || options["--list"] switch
        {
            "wrong" => outcome.IsSilentlyWrong,
            "missed" => outcome is { Case.CanBeMeasured: true, Figure: not null, HoldsTruth: false },
            "no-figure" => outcome is { Case.CanBeMeasured: true, Figure: null },
            "warned" => outcome.Messages.Count > 0,
            _ => false,
        });
        foreach (var outcome in chosen.Take(Options.Number(options["--most"]) ?? 20))
        {
            Console.WriteLine($"\n{outcome}");
        }

        Console.WriteLine($"\nHung or crashed: {outcomes.Count(outcome => outcome.Crashed)}");
    }

    static string Share(IReadOnlyCollection<RackOutcome> outcomes, Func<RackOutcome, bool> counts) =>
        outcomes.Count == 0 ? "" : $"{100.0 * outcomes.Count(counts) / outcomes.Count:0.0} %";

    sealed class Options(string[] args)
    {
        public string[] Words { get; } = [.. args.TakeWhile(arg => !arg.StartsWith('-'))];

        public int FirstSeed => Number(this["--seed"]) ?? 1;

        public SearchMethod[] Searches =>
            this["--search"] is { } name ? [Enum.Parse<SearchMethod>(name, ignoreCase: true)] : Enum.GetValues<SearchMethod>();

        public string? this[string option] => args.SkipWhile(arg => arg != option).ElementAtOrDefault(1);

        public static int? Number(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

        public int Count(int usual) => Number(Words.LastOrDefault()) ?? usual;

        public IEnumerable<int> Seeds(int usual) => Enumerable.Range(FirstSeed, int.MaxValue - FirstSeed)
            .Where(seed => Searches.Contains(RandomRacks.SearchOf(seed))).Take(Count(usual));

        public RackCase Draw(int seed) => this["--trait"] switch
        {
            null => RandomRacks.Mixed(seed),
            "none" => RandomRacks.With(seed),
            var names => RandomRacks.With(seed, [.. names.Split(',').Select(Traits.Named)]),
        };
    }
}
