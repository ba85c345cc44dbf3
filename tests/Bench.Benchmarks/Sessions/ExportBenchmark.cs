using System.Globalization;

namespace Bench.Benchmarks;

/// <summary>Times <c>bench export</c> of many sessions to one workbook.</summary>
internal static class ExportBenchmark
{
    const string Plan = """
        { "frequencyMHz": [474, 666], "steps": [{ "procedure": "end", "echoes": ["table2", "5us:-9dB", "20us:-12dB"], "repeats": 2 }] }
        """;

    static readonly (string Run, string Description)[] Runs = [("end", "`run end`"), ("plan.json", "a plan of 12 ENDs")];

    public static async Task RunAsync(string[] args)
    {
        var count = args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 100;
        Console.WriteLine("| Sessions | Of | Readings | Workbook MB | Time s | Peak MB |");
        Console.WriteLine("|--:|---|--:|--:|--:|--:|");
        foreach (var (run, description) in Runs)
        {
            var folder = Directory.CreateTempSubdirectory("bench-export-");
            try
            {
                Console.WriteLine($"| {count:N0} | {description} | {await MeasureAsync(folder, run, count)} |");
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
    }

    static async Task<string> MeasureAsync(DirectoryInfo folder, string run, int count)
    {
        await File.WriteAllTextAsync(Path.Combine(folder.FullName, "plan.json"), Plan);
        await BenchProcess.TimeAsync(folder.FullName, $"run {run} --seed 1 --max-end 10 --out sessions/1");
        var first = Path.Combine(folder.FullName, "sessions", "1");
        for (var copy = 2; copy <= count; copy++)
        {
            var session = folder.CreateSubdirectory($"sessions/{copy}").FullName;
            File.Copy(Path.Combine(first, "session.jsonl"), Path.Combine(session, "session.jsonl"));
        }

        var (seconds, peakBytes) = await BenchProcess.TimeAsync(folder.FullName, "export sessions/* -o all.xlsx");
        var readings = count * (File.ReadLines(Path.Combine(first, "readings.csv")).Count() - 1);
        var workbook = new FileInfo(Path.Combine(folder.FullName, "all.xlsx"));
        return $"{readings:N0} | {workbook.Length / 1e6:0.0} | {seconds:0.0} | {peakBytes / 1e6:0}";
    }
}
