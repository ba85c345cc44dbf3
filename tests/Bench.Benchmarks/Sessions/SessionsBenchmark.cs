using System.Globalization;

namespace Bench.Benchmarks;

/// <summary>
/// Times <c>bench replay</c> and <c>bench export</c>, each as a process of its own, on a session and on one ten times its size.
/// </summary>
internal static class SessionsBenchmark
{
    // The step search takes 23 readings for each END of Table 2.
    const int ReadingsInAPoint = 23;

    static readonly string[] Commands = ["replay s --json", "export s --table readings"];

    public static async Task RunAsync(string[] args)
    {
        Console.WriteLine("| Readings | Journal MB | `replay --json` s | peak MB | `export --table readings` s | peak MB |");
        Console.WriteLine("|--:|--:|--:|--:|--:|--:|");
        foreach (var readings in args.Length > 0 ? args.Select(arg => int.Parse(arg, CultureInfo.InvariantCulture)) : [20_000, 200_000])
        {
            var folder = Directory.CreateTempSubdirectory("bench-sessions-");
            try
            {
                await MeasureAsync(folder.FullName, readings);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
    }

    static async Task MeasureAsync(string folder, int readings)
    {
        var repeats = readings / ReadingsInAPoint / 10;
        var plan = $$"""{ "steps": [{ "procedure": "end", "repeats": {{repeats}}, "frequencyMHz": [{{Channels()}}] }] }""";
        await File.WriteAllTextAsync(Path.Combine(folder, "plan.json"), plan);
        await BenchProcess.TimeAsync(folder, "run plan.json --seed 1 --out s");

        List<string> cells = [];
        foreach (var command in Commands)
        {
            var (seconds, peakBytes) = await BenchProcess.TimeAsync(folder, command);
            cells.Add($"{seconds:0.00} | {peakBytes / 1e6:0}");
        }

        var taken = File.ReadLines(Path.Combine(folder, "s", "readings.csv")).Count() - 1;
        var journal = new FileInfo(Path.Combine(folder, "s", "session.jsonl"));
        Console.WriteLine($"| {taken:N0} | {journal.Length / 1e6:0} | {string.Join(" | ", cells)} |");
    }

    static string Channels() => string.Join(", ", Enumerable.Range(0, 10).Select(channel => 474 + (8 * channel)));
}
