using System.Diagnostics;
using System.Globalization;

namespace Bench.Cli.Tests;

/// <summary>What only a real process can show: signals, a kill, and a disk that fills.</summary>
public sealed class ProcessTests : IDisposable
{
    const int Points = 100;

    static readonly string Bench = Path.Combine(AppContext.BaseDirectory, "bench.dll");

    readonly Workbench bench = new();

    public ProcessTests() =>
        bench.Write("plan.json", $$"""{ "steps": [{ "procedure": "end", "echoes": ["5us:-20dB"], "repeats": {{Points}} }] }""");

    static CancellationToken Ct => TestContext.Current.CancellationToken;

    string Journal => bench.PathOf("s/session.jsonl");

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_killed_run_resumes_with_no_point_lost_or_measured_twice()
    {
        using var run = await StartAndMeasureAFewAsync();
        run.Kill();
        await run.WaitForExitAsync(Ct);
        Assert.InRange(JournalLines.FinishedPoints(Journal).Count, 3, Points - 1);

        var resumed = await bench.RunAsync("resume s --json");

        Assert.Equal((0, Points), (resumed.ExitCode, resumed.Rows.Count));
        Assert.Equal(Enumerable.Range(0, Points), JournalLines.FinishedPoints(Journal).Select(point => (int)point.Job));
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task A_signal_leaves_the_rack_safe_and_the_finished_points_written(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no way to send one process a signal.");
        using var run = await StartAndMeasureAFewAsync();

        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {run.Id.ToString(CultureInfo.InvariantCulture)}"]);
        var errors = await DrainAsync(run);

        Assert.Equal(130, run.ExitCode);
        Assert.Contains("bench resume s", errors);
        Assert.Equal(("OFF", "139.90"), JournalLines.LastSettings(Journal));

        // A point that has had only its first lock has a row too.
        var finished = JournalLines.FinishedPoints(Journal).Count;
        Assert.InRange(File.ReadLines(bench.PathOf("s/results.csv")).Skip(1).Count(), finished, finished + 1);
    }

    [Fact]
    public async Task A_full_disk_stops_the_run_and_what_was_written_resumes()
    {
        const string Mount = "mkdir -p small && mount -t tmpfs -o size=400k none small";
        var canMount = OperatingSystem.IsLinux() && await RunsPrivatelyAsync(Mount);
        Assert.SkipUnless(canMount, "This system cannot mount a small private disk.");

        var script = $"{Mount}; dotnet \"$0\" run plan.json --out small/s; c=$?; cp -r small/s s; exit $c";
        using var run = Start("unshare", "-rm", "sh", "-c", script, Bench);
        var errors = await DrainAsync(run);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("The journal cannot be written, so the run is stopped", errors);
        Assert.DoesNotContain("may not be safe", errors);
        Assert.Equal(Points, (await bench.RunAsync("resume s --json")).Rows.Count);
    }

    static async Task<string> DrainAsync(Process process)
    {
        var texts = await Task.WhenAll(process.StandardError.ReadToEndAsync(Ct), process.StandardOutput.ReadToEndAsync(Ct));
        await process.WaitForExitAsync(Ct);
        return texts[0];
    }

    async Task<bool> RunsPrivatelyAsync(string script)
    {
        using var trial = Start("sh", "-c", "unshare -rm sh -c \"$0\"", script);
        await DrainAsync(trial);
        return trial.ExitCode == 0;
    }

    /// <summary>Each search prints a line as it begins. A shell may have left Ctrl-C ignored, which <c>env</c> undoes.</summary>
    async Task<Process> StartAndMeasureAFewAsync()
    {
        string[] command = ["dotnet", Bench, "run", "plan.json", "--seed", "1", "--out", "s"];
        var run = Start(OperatingSystem.IsLinux() ? ["env", "--default-signal=INT", .. command] : command);
        string? line;
        do
        {
            line = await run.StandardError.ReadLineAsync(Ct);
            Assert.NotNull(line);
        }
        while (!line.StartsWith("[5/", StringComparison.Ordinal));

        return run;
    }

    Process Start(params string[] command) => Process.Start(new ProcessStartInfo(command[0], command[1..])
    {
        WorkingDirectory = bench.Folder,
        RedirectStandardError = true,
        RedirectStandardOutput = true,
    })!;
}
