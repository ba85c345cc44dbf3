using Bench.Dvbt;

namespace Bench.Benchmarks;

/// <summary>The C/N that each receiver needs in every constellation and rate, against an independent simulation of annex A.</summary>
internal static class ThresholdsBenchmark
{
    const long Bits = 100_000_000;

    // Unquantised soft bits, full traceback, the channel known and applied to each carrier. Good to about 0.1 dB.
    static readonly double[] ReferenceGaussianDb =
        [3.5, 5.3, 6.3, 7.3, 7.8, 9.3, 11.4, 12.6, 13.8, 14.4, 13.8, 16.7, 18.2, 19.5, 20.2];

    public static Task RunAsync(string[] args)
    {
        Console.WriteLine("| Mode | Channel | Reference, dB | `ideal`, dB | Difference | `pilots`, dB |\n|---|---|---|---|---|---|");
        var modes = DvbtMode.All
            .Where(mode => mode is { Fft: FftSize.Fft2K, Guard: GuardInterval.Guard1of32, Width: ChannelWidth.Width8MHz });
        foreach (var (mode, reference) in modes.Zip(ReferenceGaussianDb))
        {
            Row(mode, "none", reference, toleranceDb: 0.15);
        }

        Row(DvbtMode.Uk, "f1", 17.3, toleranceDb: 0.3);
        Row(DvbtMode.Uk, "p1", 20.4, toleranceDb: 0.3);
        return Task.CompletedTask;
    }

    static void Row(DvbtMode mode, string channel, double referenceDb, double toleranceDb)
    {
        var echoes = BuiltInEchoes.Find(channel)!;
        var gainDb = new DvbtLink(mode, echoes).MeasurePower().Value;
        var ideal = Threshold.Find(new(mode, echoes, ReceiverKind.Ideal), Bits) + gainDb;
        var pilots = Threshold.Find(new(mode, echoes), Bits) + gainDb;
        var met = Math.Abs(ideal - referenceDb) <= toleranceDb;
        Environment.ExitCode |= met ? 0 : 1;
        Console.WriteLine(
            $"| {mode} | {channel} | {referenceDb:0.0} | {ideal:0.00} | {ideal - referenceDb:+0.00;-0.00;0.00}{(met ? "" : " too far")} "
            + $"| {pilots:0.00} |");
    }
}
