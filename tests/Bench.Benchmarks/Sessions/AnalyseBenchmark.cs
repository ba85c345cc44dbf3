using Bench.Sessions;

namespace Bench.Benchmarks;

/// <summary>The time and the memory of <c>bench analyse</c> on files that are as large as the limits allow.</summary>
internal static class AnalyseBenchmark
{
    const string Headings = "echoes,attenuation_db,ber";

    // A row of the workbook unpacks to about 175 bytes.
    const int RowsOfAWorkbook = WorkbookInput.MostUnpackedMegabytes * TextFile.Megabyte / 180;

    public static async Task RunAsync(string[] args)
    {
        var folder = Directory.CreateTempSubdirectory("bench-analyse-");
        try
        {
            WriteText(Path.Combine(folder.FullName, "r.csv"));
            using (var file = File.Create(Path.Combine(folder.FullName, "r.xlsx")))
            {
                var rows = Readings(RowsOfAWorkbook).Select(object?[] (reading) => [reading.Echoes, reading.AttenuationDb, reading.Ber]);
                WorkbookOutput.Write(file, [new("Readings", new(Headings.Split(','), rows))]);
            }

            Console.WriteLine("| Command | Readings | File MB | Time s | Peak MB |");
            Console.WriteLine("|---|--:|--:|--:|--:|");
            await MeasureAsync(folder, "r.csv", ReadingsTally.MostReadings);
            await MeasureAsync(folder, "r.csv", ReadingsTally.MostReadings, " --out s");
            await MeasureAsync(folder, "r.xlsx", RowsOfAWorkbook);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    static async Task MeasureAsync(DirectoryInfo folder, string file, int readings, string options = "")
    {
        var (seconds, peakBytes) = await BenchProcess.TimeAsync(folder.FullName, $"analyse {file}{options}");
        var megabytes = new FileInfo(Path.Combine(folder.FullName, file)).Length / TextFile.Megabyte;
        Console.WriteLine($"| `analyse {file}{options}` | {readings:N0} | {megabytes} | {seconds:0} | {peakBytes / 1e6:0} |");
    }

    /// <summary>Spaces fill the rows, so that the file reaches the limits on its size and on its readings at once.</summary>
    static void WriteText(string path)
    {
        var width = (ReadingsFile.MostMegabytes * TextFile.Megabyte / ReadingsTally.MostReadings) - 1;
        var rows = Readings(ReadingsTally.MostReadings).Select(one => $"{one.Echoes},{one.AttenuationDb},{one.Ber:0.000e0}");
        File.WriteAllText(path, string.Join('\n', rows.Select(row => row.PadRight(width)).Prepend(Headings)));
    }

    /// <summary>Six settings round each threshold, with a scatter of a few per cent.</summary>
    static IEnumerable<(string Echoes, double AttenuationDb, double Ber)> Readings(int count)
    {
        var random = new Random(1);
        for (var i = 0; i < count; i++)
        {
            var (echoes, thresholdDb) = i % 2 == 0 ? ("none", 20.05) : ("table2", 22.25);
            var attenuationDb = Math.Round(thresholdDb - 0.25 + (0.1 * random.Next(6)), 1);
            var ber = 2e-4 * Math.Pow(10, thresholdDb - attenuationDb) * (0.95 + (0.1 * random.NextDouble()));
            yield return (echoes, attenuationDb, Math.Round(ber, 7));
        }
    }
}
