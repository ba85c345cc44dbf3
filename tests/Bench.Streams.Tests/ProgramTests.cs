using static Bench.Streams.Tests.Racks;

namespace Bench.Streams.Tests;

public sealed class ProgramTests : IDisposable
{
    // Each script leaves a child of its own running, and writes down both their ids.
    const string WithChild = "sleep 300 </dev/null >/dev/null 2>&1 & echo $$ $! > pids; ";

    readonly string folder = Directory.CreateTempSubdirectory("bench-test-").FullName;

    public ProgramTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "The programs are shell scripts.");

    [Theory]
    [InlineData("echo no licence >&2; exit 3", @"ended, with exit code 3\. Its standard error ends:\s+no licence")]
    [InlineData("exec sleep 300", "has read no samples for")]
    [InlineData("exec 0<&-; sleep 300", "has closed its standard input")]
    [InlineData(@"printf 'hello\033[2J'; cat >/dev/null", @"not the transport stream that Bench sends\. It begins 'hello\\x1B\[2J'")]
    [InlineData("tr -c G G", "not the transport stream that Bench sends")]
    [InlineData("yes x 2>&- | head -c 60000000 >&2; echo done >&2; exit 1", @"exit code 1\. Its standard error ends:(\s+\w+){3}\s+done$")]
    public async Task A_program_that_misbehaves_gives_a_clear_error_and_leaves_no_process(string script, string cause)
    {
        var timeout = TimeSpan.FromSeconds(script == "exec sleep 300" ? 0.5 : 30);
        var program = Program("sh", "-c", WithChild + script) with { Folder = folder, Timeout = timeout };
        InstrumentException error;
        await using (var rack = await ConnectAsync(With(program, Software with { Resource = "receiver", Format = SampleFormat.Cs8 })))
        {
            await rack.SwitchOnAsync();
            error = await Assert.ThrowsAsync<InstrumentException>(() => rack.LockBecomesAsync(true));
        }

        Assert.Matches(cause, error.Cause);
        await AssertEndedAsync();
    }

    [Theory]
    [InlineData(60, 1)]
    [InlineData(10, 0)]
    public async Task A_program_that_prints_nothing_is_warned_of_only_if_its_signal_is_clean(double cnDb, int warnings)
    {
        List<string> notices = [];
        var samples = Software with { Resource = "receiver", Format = SampleFormat.Cs8 };
        await using var rack = await ConnectAsync(With(Program("sh", "-c", "cat >/dev/null"), samples), notices);
        await rack.SwitchOnAsync(Signal.Default with { Mode = DvbtMode.Parse("2k-qpsk-1/2-1/4-6mhz") });
        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(cnDb), Stop);

        await Task.Delay(TimeSpan.FromSeconds(3.1), rack.Clock, Stop);

        Assert.False(await rack.LockBecomesAsync(true, seconds: 0.05));
        Assert.Equal(warnings, notices.Count(notice => notice.Contains("prints nothing", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Tuning_again_restarts_a_program_that_gives_no_packets()
    {
        await using var rack = await ConnectAsync(With(Program("sh", "-c", "echo >> starts; cat >/dev/null") with { Folder = folder }));
        await rack.SwitchOnAsync();
        Assert.False(await rack.LockBecomesAsync(true, seconds: 0.05));

        await rack.Receiver.TuneAsync(Signal.Default, Stop);

        Assert.False(await rack.LockBecomesAsync(true, seconds: 0.05));
        Assert.Equal(2, File.ReadAllLines(Path.Combine(folder, "starts")).Length);
    }

    [Fact]
    public async Task The_racks_clock_is_the_count_of_samples_and_no_shell_reads_the_words()
    {
        const string Script = WithChild + "echo \"$0 $1\" > words; cat > samples";
        var program = Program("sh", "-c", Script, "{mode}", "$HOME;*") with { Folder = folder };
        await using (var rack = await ConnectAsync(With(program, Software with { Resource = "receiver", Format = SampleFormat.Cs16 })))
        {
            await rack.SwitchOnAsync(Signal.Default with { Mode = DvbtMode.Parse("8k-qpsk-1/2-1/4-7mhz") });
            await Task.Delay(TimeSpan.FromMilliseconds(200), rack.Clock, Stop);

            // 8 million samples a second of four bytes each, less what may still be in the pipe.
            var seconds = rack.Clock.GetElapsedTime(0).TotalSeconds;
            Assert.InRange(seconds, 0.2, 0.203);
            Assert.InRange((seconds * 32e6) - new FileInfo(Path.Combine(folder, "samples")).Length, -1, 300_000);
        }

        Assert.Equal("8k-qpsk-1/2-1/4-7mhz $HOME;*\n", File.ReadAllText(Path.Combine(folder, "words")));
        await AssertEndedAsync();
    }

    [Theory]
    [InlineData("no-such-receiver", "Install it")]
    [InlineData("python3 receiver.py", "no shell splits them")]
    public async Task A_missing_program_is_found_out_on_connecting(string word, string remedy)
    {
        var error = await Assert.ThrowsAsync<InstrumentException>(() => ConnectAsync(With(Program(word))));

        Assert.Contains($"'{word}' was not found", error.Cause, StringComparison.Ordinal);
        Assert.Contains(remedy, error.Remedy, StringComparison.Ordinal);
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    static bool IsRunning(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }

    async Task AssertEndedAsync()
    {
        var ids = File.ReadAllText(Path.Combine(folder, "pids")).Trim().Split(' ');
        for (var waits = 0; waits < 100 && ids.Any(IsRunning); waits++)
        {
            await Task.Delay(20, Stop);
        }

        Assert.Equal([false, false], ids.Select(IsRunning));
    }
}
