using System.Diagnostics;
using System.Text.Json;
using Bench.Dvbt;
using MathNet.Numerics.Statistics;

namespace Bench.Benchmarks;

/// <summary>
/// Bits decoded per wall second, from packets to the count of errors. Any arguments are the command of a peer to time in turn with
/// the engine: it must print a JSON object with <c>mbit_per_wall_second</c>.
/// </summary>
internal static class SpeedBenchmark
{
    const int Rounds = 5;
    const double SecondsOfSignal = 5;
    const double CnDb = 25;

    static readonly (string Name, DvbtLink Link)[] Cases =
    [
        ("UK mode, `pilots`", new(DvbtMode.Uk, EchoProfile.None)),
        ("the same, one thread", new(DvbtMode.Uk, EchoProfile.None) { Threads = 1 }),
        ("the same, `table2`", new(DvbtMode.Uk, BuiltInEchoes.Table2)),
        ("UK mode, `ideal`", new(DvbtMode.Uk, EchoProfile.None, ReceiverKind.Ideal)),
        ("8k-64qam-2/3-1/32", new(DvbtMode.Uk with { Fft = FftSize.Fft8K }, EchoProfile.None)),
        ("2k-qpsk-1/2-1/4", new(DvbtMode.Parse("2k-qpsk-1/2-1/4"), EchoProfile.None)),
    ];

    public static async Task RunAsync(string[] peerCommand)
    {
        var (peer, rates) = (new List<double>(), Array.ConvertAll(Cases, _ => new List<double>()));
        for (var round = 0; round < Rounds; round++)
        {
            if (peerCommand.Length > 0)
            {
                peer.Add(await PeerRateAsync(peerCommand));
            }

            for (var i = 0; i < Cases.Length; i++)
            {
                rates[i].Add(Rate(Cases[i].Link));
            }
        }

        Console.WriteLine("| Chain | Mbit/s | Times real time | Times the peer |\n|---|---|---|---|");
        if (peer.Count > 0)
        {
            Row("the peer, UK mode", DvbtMode.Uk, peer.Median(), peer);
        }

        foreach (var ((name, link), measured) in Cases.Zip(rates))
        {
            Row(name, link.Mode, measured.Median(), peer);
        }

        using var self = Process.GetCurrentProcess();
        Console.WriteLine($"\nMedians of {Rounds} rounds on {Environment.ProcessorCount} cores.");
        Console.WriteLine($"The engine's peak memory: {self.PeakWorkingSet64 / 1e6:0} MB.");
    }

    static void Row(string name, DvbtMode mode, double mbits, List<double> peer) => Console.WriteLine(
        $"| {name} | {mbits:0} | {mbits * 1e6 / mode.ViterbiBitRate:0.0} "
        + $"| {(peer.Count > 0 && mode == DvbtMode.Uk ? $"{mbits / peer.Median():0.0}" : "")} |");

    static double Rate(DvbtLink link)
    {
        var start = Stopwatch.GetTimestamp();
        var decoded = link.Decode(new(CnDb), (long)(SecondsOfSignal * link.Mode.ViterbiBitRate), seed: 1);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return decoded.Ber < 1e-6 ? decoded.Bits / seconds / 1e6 : throw new InvalidOperationException($"The BER was {decoded.Ber}.");
    }

    static async Task<double> PeerRateAsync(string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true })!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? JsonSerializer.Deserialize<JsonElement>(output).GetProperty("mbit_per_wall_second").GetDouble()
            : throw new InvalidOperationException($"The peer ended with exit code {process.ExitCode}: {output}");
    }
}
