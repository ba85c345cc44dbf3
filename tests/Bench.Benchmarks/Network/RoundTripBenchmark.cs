using System.Diagnostics;
using System.Globalization;
using Bench.Sessions;
using Bench.Simulation;
using MathNet.Numerics.Statistics;

namespace Bench.Benchmarks;

/// <summary>
/// <c>round-trip [PYTHON]</c>: one query through a driver, the link, the transport and the journal, against PyVISA-py's bare query.
/// Both ask the same <c>bench sim serve</c>, in a process of its own, and take turns so that they share whatever else the machine does.
/// </summary>
internal static class RoundTripBenchmark
{
    const int Rounds = 101;
    const int Queries = 160;

    // The journal is written out at each reading, which in a run follows about this many queries.
    const int QueriesToAReading = 8;

    // Long enough for both .NET processes to finish compiling in the background, which slows either client down.
    static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(5);

    public static async Task RunAsync(string[] args)
    {
        Console.WriteLine("| Protocol | Bench, µs | PyVISA-py, µs | Ratio | Its quartiles |\n|---|--:|--:|--:|--:|");
        foreach (var protocol in Enum.GetValues<ServedProtocol>())
        {
            var folder = Directory.CreateTempSubdirectory("bench-round-trip-").FullName;
            var config = Path.Combine(folder, "served.json");
            using var server = Start(
                Path.Combine(AppContext.BaseDirectory, "bench"),
                [
                    "sim", "serve", "--protocol", protocol.Keyword(), "--port", "0", "--write-config", config,
                    "--set", "Simulator:CommandTime=0s",
                ]);
            try
            {
                await ReadLineAsync(server);
                await CompareAsync(protocol, config, args.FirstOrDefault("/usr/bin/python3"));
            }
            finally
            {
                server.Kill();
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    static async Task CompareAsync(ServedProtocol protocol, string config, string python)
    {
        var workspace = new Workspace { Folder = Path.GetDirectoryName(config)!, Variables = new Dictionary<string, string>() };
        var connector = new RackConnector(workspace, workspace.LoadSettings(new() { File = config }));
        using var journal = JournalWriter.Create(Path.ChangeExtension(config, "jsonl"), durable: true);
        await using var rack = await connector.ConnectAsync(
            (_, text) => throw new InvalidOperationException(text), journal.Append, default);

        // PyVISA-py 0.5 has no HiSLIP.
        using var peer = protocol == ServedProtocol.Hislip ? null : Start(
            python,
            [Path.Combine(AppContext.BaseDirectory, "Network", "time_pyvisa.py"), connector.Settings.Rack.Receiver.Resource, "SYNC?", "0"]);
        List<(double Ours, double Theirs)> rounds = [];
        for (var started = Stopwatch.StartNew(); rounds.Count < Rounds;)
        {
            rounds.Add((await TimeOursAsync(rack.Receiver, journal), peer is null ? double.NaN : await TimeTheirsAsync(peer)));
            rounds.RemoveRange(0, started.Elapsed < WarmUp ? 1 : 0);
        }

        peer?.StandardInput.Close();
        await (peer?.WaitForExitAsync() ?? Task.CompletedTask);
        var (ours, theirs) = (rounds.Select(round => round.Ours).Median(), rounds.Select(round => round.Theirs).Median());
        var ratios = rounds.ConvertAll(round => round.Ours / round.Theirs);
        Console.WriteLine($"| {protocol.Keyword()} | {ours * 1e6 / Queries:0} | " + (peer is null
            ? "| | |"
            : $"{theirs * 1e6 / Queries:0} | {ratios.Median():0.00} | {ratios.LowerQuartile():0.00} to {ratios.UpperQuartile():0.00} |"));
    }

    static async Task<double> TimeOursAsync(IReceiver receiver, JournalWriter journal)
    {
        var start = Stopwatch.GetTimestamp();
        for (var i = 1; i <= Queries; i++)
        {
            if (await receiver.IsLockedAsync(default))
            {
                throw new InvalidOperationException("The receiver claims lock with RF off.");
            }

            if (i % QueriesToAReading == 0)
            {
                journal.Append(new Reading(i, 30, 1, 2e-4, 5200, 26_000_000));
            }
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    static async Task<double> TimeTheirsAsync(Process peer)
    {
        await peer.StandardInput.WriteLineAsync($"{Queries}");
        return double.Parse(await ReadLineAsync(peer), CultureInfo.InvariantCulture);
    }

    static async Task<string> ReadLineAsync(Process process) =>
        await process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException($"{process.StartInfo.FileName} has stopped.");

    static Process Start(string program, string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
}
