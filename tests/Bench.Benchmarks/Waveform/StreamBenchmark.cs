using System.Diagnostics;
using Bench.Drivers;
using Bench.Streams;
using MathNet.Numerics.Statistics;

namespace Bench.Benchmarks;

/// <summary>
/// How fast one thread makes the software rack's signal, with <c>table2</c> and noise, and checks every packet of it.
/// The argument is the seconds of signal for the long run, which shows whether memory grows.
/// </summary>
internal static class StreamBenchmark
{
    const int Rounds = 5;
    const double SecondsInRound = 2;

    static readonly DvbtMode[] Modes = [DvbtMode.Uk, DvbtMode.Uk with { Fft = FftSize.Fft8K }];

    public static Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Mode | cf32 | cs16 | cs8 |\n|---|--:|--:|--:|");
        foreach (var mode in Modes)
        {
            var speeds = Enum.GetValues<SampleFormat>().Select(format =>
            {
                var run = new Run(mode, format);
                return Enumerable.Range(0, Rounds).Select(_ => run.TimesRealTime(SecondsInRound)).Median();
            });
            Console.WriteLine($"| `{mode}` | {string.Join(" | ", speeds.Select(speed => $"{speed:0.0}"))} |");
        }

        Console.WriteLine($"\nTimes real time on one thread: medians of {Rounds} rounds.");
        var seconds = arguments is [var given] && Numbers.TryParse(given, out var number) ? number : 600;
        var longRun = new Run(Modes[1], SampleFormat.Cf32);
        foreach (var (part, sent) in new[] { (0.1, 0.1), (0.9, 1) })
        {
            for (var second = 0; second < part * seconds; second++)
            {
                longRun.ChangeEchoes();
                longRun.TimesRealTime(1);
            }

            using var self = Process.GetCurrentProcess();
            Console.WriteLine($"Peak memory after {sent * seconds:0} s of 8K, new echoes each second: {self.PeakWorkingSet64 / 1e6:0} MB.");
        }

        return Task.CompletedTask;
    }

    sealed class Run
    {
        const ulong Seed = 1;

        readonly SoftwareSignal signal;
        readonly Converter converter;
        readonly NumberedPackets returned = new(Dvbt.Seeds.Derive(Seed, 0));
        readonly byte[] block;
        readonly byte[] packet = new byte[TsPacket.Length];
        readonly Random random = new(1);
        long packets;

        public Run(DvbtMode mode, SampleFormat format)
        {
            signal = new(mode, Seed);
            signal.Change(new(true, BuiltInEchoes.Table2, new Db(22), NoisePath.Added));
            converter = Converter.ForProgram(format, null);
            block = new byte[SoftwareSignal.BlockSamples * converter.BytesPerSample];
        }

        public void ChangeEchoes() => signal.Change(signal.State with
        {
            Echoes = EchoProfile.Of([.. BuiltInEchoes.Table2.Echoes, new(new(500 * random.NextDouble()), new(-20))]),
        });

        public double TimesRealTime(double seconds)
        {
            var first = packets;
            var start = Stopwatch.GetTimestamp();
            for (var made = 0L; made < seconds * signal.Mode.SampleRateHz; made += SoftwareSignal.BlockSamples)
            {
                signal.Render(converter, block);
                for (; packets < signal.Tracker.Sent; packets++)
                {
                    returned.Read(packet);
                    signal.Tracker.Take(packet);
                }
            }

            var speed = seconds / Stopwatch.GetElapsedTime(start).TotalSeconds;
            if (signal.Tracker.Count(first, packets).Bad > 0)
            {
                throw new InvalidOperationException("Packets that came back right were counted as bad.");
            }

            return speed;
        }
    }
}
