using System.Diagnostics;
using System.Numerics;
using Bench.Dvbt;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Bench.Benchmarks;

/// <summary>Why the engine has an FFT of its own: the time of one transform, against the managed libraries.</summary>
internal static class FftBenchmark
{
    const int Points = 2048;

    public static Task RunAsync(string[] args)
    {
        // Zeros take as long as any other numbers, and do not grow when they are transformed in place again and again.
        var pool = new BufferPool();
        var (own, input, output) = (new Fft(Points, pool), pool.TakeComplex(Points), pool.TakeComplex(Points));
        var (flat, doubles, singles) = (new FftFlat.FastFourierTransform(Points), new Complex[Points], new Complex32[Points]);
        Control.UseSingleThread();

        Console.WriteLine($"| FFT of {Points} points | µs |\n|---|---|");
        Row("Bench.Dvbt", () => own.Forward(input.Span, output.Span));
        Row("FftFlat", () => flat.Forward(doubles));
        Row("MathNet.Numerics", () => Fourier.Forward(singles, FourierOptions.NoScaling));
        return Task.CompletedTask;
    }

    // The best of many short batches: the JIT's first tiers and the machine's other work can only add time.
    static void Row(string name, Action transform)
    {
        const int Batch = 50;
        var best = TimeSpan.MaxValue;
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 2;)
        {
            var start = Stopwatch.GetTimestamp();
            for (var i = 0; i < Batch; i++)
            {
                transform();
            }

            best = new[] { best, Stopwatch.GetElapsedTime(start) }.Min();
        }

        Console.WriteLine($"| {name} | {best.TotalMicroseconds / Batch:0.0} |");
    }
}
