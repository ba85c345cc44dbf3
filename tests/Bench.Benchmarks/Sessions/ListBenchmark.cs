using System.Globalization;

namespace Bench.Benchmarks;

/// <summary>Times <c>bench list sessions</c> and <c>last</c> in a folder of many sessions.</summary>
internal static class ListBenchmark
{
    const int Repeats = 5;

    static readonly string[] Runs = ["end --max-end 3", "multi-echo --max-end 3"];
    static readonly string[] Commands = ["list sessions", "export last"];

    public static async Task RunAsync(string[] args)
    {
        var count = args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 1000;
        Console.WriteLine("| Sessions | Of | Journals MB | `list sessions` s | `export last` s |");
        Console.WriteLine("|--:|---|--:|--:|--:|");
        foreach (var run in Runs)
        {
            var folder = Directory.CreateTempSubdirectory("bench-list-");
            try
            {
                await MeasureAsync(folder, run, count);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
    }

    static async Task MeasureAsync(DirectoryInfo folder, string run, int count)
    {
        await BenchProcess.TimeAsync(folder.FullName, $"run {run} --seed 1 --device Box --out sessions/1");
        var journal = new FileInfo(Path.Combine(folder.FullName, "sessions", "1", "session.jsonl"));
        for (var copy = 2; copy <= count; copy++)
        {
            journal.CopyTo(Path.Combine(folder.CreateSubdirectory($"sessions/{copy}").FullName, journal.Name));
        }

        List<string> cells = [];
        foreach (var command in Commands)
        {
            List<double> seconds = [];
            while (seconds.Count < Repeats)
            {
                seconds.Add((await BenchProcess.TimeAsync(folder.FullName, command)).Seconds);
            }

            cells.Add($"{seconds.Order().ElementAt(Repeats / 2):0.00}");
        }

        Console.WriteLine($"| {count:N0} | `{run.Split(' ')[0]}` | {count * journal.Length / 1e6:N0} | {string.Join(" | ", cells)} |");
    }
}
