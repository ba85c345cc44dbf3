using System.Globalization;
using Bench.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

// Each benchmark takes the arguments after its name, and prints a Markdown table.
Dictionary<string, Func<string[], Task>> benchmarks = new()
{
    ["accuracy"] = AccuracyBenchmark.RunAsync,
    ["failures"] = FailuresBenchmark.RunAsync,
    ["fit"] = FitBenchmark.RunAsync,
    ["sessions"] = SessionsBenchmark.RunAsync,
    ["list-sessions"] = ListBenchmark.RunAsync,
    ["export"] = ExportBenchmark.RunAsync,
    ["analyse"] = AnalyseBenchmark.RunAsync,
    ["round-trip"] = RoundTripBenchmark.RunAsync,
    ["racks"] = RacksBenchmark.RunAsync,
    ["soak"] = SoakBenchmark.RunAsync,
    ["waveform-thresholds"] = ThresholdsBenchmark.RunAsync,
    ["waveform-model"] = ModelBenchmark.RunAsync,
    ["waveform-speed"] = SpeedBenchmark.RunAsync,
    ["waveform-fft"] = FftBenchmark.RunAsync,
    ["stream"] = StreamBenchmark.RunAsync,
};

if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out var benchmark))
{
    Console.Error.WriteLine($"Name a benchmark: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

await benchmark(args[1..]);
return Environment.ExitCode;
