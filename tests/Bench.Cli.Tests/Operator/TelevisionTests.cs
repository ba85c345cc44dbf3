using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Bench.Doubles;

namespace Bench.Cli.Tests;

/// <summary>The simulated rack, with a receiver whose picture the operator watches.</summary>
public sealed class TelevisionTests : IDisposable
{
    const string Television = "--set Rack:Receiver:Driver=manual --criterion clean:30s";

    readonly Workbench bench = new();

    static CancellationToken Ct => TestContext.Current.CancellationToken;

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task In_a_pseudo_terminal_a_slip_is_taken_back_and_ctrl_c_leaves_the_terminal_and_the_rack_safe()
    {
        ExternalTool.RequireProgram("script", "bsdutils");
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Pseudo-terminals are tried only on Linux.");
        var run = $"env --default-signal=INT dotnet \"$PROGRAM\" run end {Television} --seed 1 --out tv";
        using var screen = new Screen(bench.Folder, $"trap : INT; stty cols 80 rows 24; stty -g; {run}; echo exit $?; stty -g; echo done");

        await screen.TypeAfterAsync("Then press Enter.", "\r");
        await screen.TypeAfterAsync("WATCH", " ");
        await screen.TypeAfterAsync("Backspace takes it back", "\u007f");
        await screen.TypeAfterAsync("Clean for 3 s", "");
        await screen.TypeAfterAsync("WATCH", " ");
        await screen.TypeAfterAsync("failed after", "");
        await screen.TypeAfterAsync("Waiting for the picture", "\u0003");
        await screen.TypeAfterAsync("done", "");

        var modes = Regex.Matches(screen.Text, "([0-9a-f]+:){20,}").Select(match => match.Value).ToList();
        Assert.Equal([modes[0], modes[0]], modes);
        Assert.Contains("exit 130", screen.Text);
        var journal = await File.ReadAllLinesAsync(bench.PathOf("tv/session.jsonl"), Ct);
        Assert.Contains("\"failures\":1", Assert.Single(journal, line => line.Contains("\"failures\"")));
        Assert.Contains("OFF", journal.Last(line => line.Contains("OUTP") && !line.Contains('?')));
        await AssertReplaysAsync();
    }

    [Fact]
    public async Task With_no_terminal_each_window_is_a_question_and_takes_its_time_on_the_simulated_clock()
    {
        bench.Input = "\n4\nC\n1,5 s\nn\n0\n";

        var run = await bench.RunAsync($"run end {Television} --seed 1 --out tv");

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("'4' is no time in the window. Type 0 to 3, c or n.", run.Errors);
        Assert.Contains("cannot read an answer", run.Errors);
        var readings = File.ReadLines(bench.PathOf("tv/session.jsonl")).Where(line => line.Contains("\"reading\""))
            .Select(line => System.Text.Json.JsonElement.Parse(line)).ToList();
        Assert.Equal([1.5, 0, 0.001], readings.Select(reading => reading.Number("gate_s")));
        Assert.Equal(2, readings[1].Number("time_s") - readings[0].Number("time_s"), 0.2);
        await AssertReplaysAsync();
    }

    [Theory]
    [InlineData("n", 0)]
    [InlineData("c", 3)]
    public async Task Check_has_the_operator_see_the_picture_fail_and_vanish(string withRfOff, int exitCode)
    {
        // The picture twice; the threshold from a coarse step down to 0.75 dB; with no echo and with one; and with RF off.
        bench.Input = $"c\nc\nc\n0.1\n0.1\n0.1\nc\n0.2\nc\nn\n{withRfOff}\n";

        var check = await bench.RunAsync($"check {Television} --set Simulator:Seed=1");

        Assert.Equal(exitCode, check.ExitCode);
        Assert.Matches("ok +Noise makes the picture fail", check.Output);
        Assert.Matches($"{(exitCode == 0 ? "ok" : "FAILED")} +A lost picture is noticed", check.Output);
    }

    async Task AssertReplaysAsync()
    {
        var replay = await bench.RunAsync("replay tv --wire");
        Assert.True((replay.Output + replay.Errors).Contains("match all"), replay.Errors);
    }

    /// <summary>A shell's command in a pseudo-terminal, which <c>script</c> provides.</summary>
    sealed class Screen(string folder, string command) : IDisposable
    {
        readonly StringBuilder text = new();
        readonly Process process = Process.Start(new ProcessStartInfo("script", ["-qfc", command, "/dev/null"])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["PROGRAM"] = Path.Combine(AppContext.BaseDirectory, "bench.dll"), ["SHELL"] = "/bin/sh", ["TERM"] = "xterm" },
        })!;

        int seenUpTo;

        public string Text => text.ToString();

        public async Task TypeAfterAsync(string awaited, string keys)
        {
            var buffer = new char[4096];
            while (Text.IndexOf(awaited, seenUpTo, StringComparison.Ordinal) < 0)
            {
                var count = await process.StandardOutput.ReadAsync(buffer, Ct).AsTask().WaitAsync(TimeSpan.FromMinutes(1), Ct);
                Assert.True(count > 0, $"'{awaited}' never came: {Text}");
                text.Append(buffer, 0, count);
            }

            seenUpTo = Text.IndexOf(awaited, seenUpTo, StringComparison.Ordinal) + awaited.Length;
            await process.StandardInput.WriteAsync(keys);
        }

        public void Dispose()
        {
            process.Kill(entireProcessTree: true);
            process.Dispose();
        }
    }
}
