using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Bench.Cli.Tests;

public sealed class UnreadConsoleTests
{
    static CancellationToken Ct => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_run_finishes_while_nothing_reads_its_log_lines_and_they_all_come_later()
    {
        using var bench = new Workbench();
        bench.Write("plan.json", """{ "steps": [{ "procedure": "end", "echoes": ["5us:-20dB"], "repeats": 40 }] }""");
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "bench.dll"), "run", "plan.json", "--seed", "1", "--json",
            "--set", "Serilog:ConsoleLevel=verbose",
        ];
        using var run = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = bench.Folder,
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        })!;
        try
        {
            var first = await run.StandardOutput.ReadLineAsync(Ct).AsTask().WaitAsync(TimeSpan.FromMinutes(1), Ct);
            var texts = await Task.WhenAll(run.StandardOutput.ReadToEndAsync(Ct), run.StandardError.ReadToEndAsync(Ct));

            Assert.Equal(40, JsonSerializer.Deserialize<JsonElement>(first + texts[0]).GetProperty("results").GetArrayLength());
            Assert.True(texts[1].Length > 2 * 65_536, "The log must be more than a pipe holds.");
            Assert.Contains("Session complete", texts[1]);
        }
        finally
        {
            run.Kill();
        }
    }

    [Fact]
    public void A_held_console_gets_only_the_newest_progress_line_and_every_message()
    {
        var shown = WhileHeld("warning: one\n", "\r[1/9]\r", "\r[2/9]\r", "\r     \r", "warning: two\n", "\r[3/9]\r", "\r[4/9]\r");

        Assert.Equal("warning: one\n\r     \rwarning: two\n\r[4/9]\r", shown);
    }

    [Fact]
    public void Beyond_the_limit_the_oldest_lines_are_dropped_and_counted()
    {
        var half = new string('x', (QueuedWriter.MostQueued / 2) - 1) + "\n";

        var shown = WhileHeld("a\n", half, half, "the end\n");

        Assert.Equal($"(2 lines are left out here, as nothing read them.){Environment.NewLine}{half}the end\n", shown);
    }

    static string WhileHeld(params string[] texts)
    {
        using var console = new HeldConsole();
        using var writer = new QueuedWriter(console);
        writer.Write('>');
        console.Entered.Task.Wait(Ct);
        Array.ForEach(texts, writer.Write);
        console.Released.SetResult();
        writer.Drain(TimeSpan.MaxValue);
        return console.ToString()[1..];
    }

    sealed class HeldConsole() : StringWriter(CultureInfo.InvariantCulture)
    {
        public TaskCompletionSource Entered { get; } = new();

        public TaskCompletionSource Released { get; } = new();

        public override void Write(string? value)
        {
            Entered.TrySetResult();
            Released.Task.Wait();
            base.Write(value);
        }
    }
}
