using System.Diagnostics;

namespace Bench.Benchmarks;

/// <summary>Runs <c>bench</c> as a process of its own, so that its start and its memory are measured too.</summary>
internal static class BenchProcess
{
    public static async Task<(double Seconds, long PeakBytes)> TimeAsync(string folder, string command)
    {
        var start = Stopwatch.GetTimestamp();
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "bench.dll"), .. command.Split(' ')])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        var drained = Task.WhenAll(
            process.StandardOutput.BaseStream.CopyToAsync(Stream.Null), process.StandardError.BaseStream.CopyToAsync(Stream.Null));

        // A process's peak can be read only while it lives.
        var peak = 0L;
        while (await Task.WhenAny(drained, Task.Delay(10)) != drained)
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? (Stopwatch.GetElapsedTime(start).TotalSeconds, peak)
            : throw new InvalidOperationException($"'bench {command}' ended with exit code {process.ExitCode}.");
    }

    static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
