using static Bench.Streams.Tests.Racks;

namespace Bench.Streams.Tests;

/// <summary>Scripts that take the samples, so that the rack's time is their count: 9.14 million a second, of 2 bytes each.</summary>
public sealed class ScriptTests
{
    const int BytesInTenthOfSecond = 1_828_571;

    static readonly TimeSpan Window = TimeSpan.FromSeconds(0.5);

    public ScriptTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "The programs are shell scripts.");

    [Theory]
    [InlineData("echo blocks", 0.0, 0.2)]
    [InlineData("printf frozen", 0.1, 0.1)]
    [InlineData("echo blocks", 0.3, null)]
    [InlineData(@"printf '\r\n \n'", 0.0, null)]
    public async Task A_window_ends_at_the_first_line_after_the_wait(string print, double waitS, double? watchedS)
    {
        await using var rack = await StartAsync($"head -c {2 * BytesInTenthOfSecond} >/dev/null; {print}; cat >/dev/null");

        var window = await rack.Receiver.WatchAsync(TimeSpan.FromSeconds(waitS), Window, Stop);

        Assert.Equal(watchedS is null ? 0 : 1, window.Failures);
        Assert.Equal(watchedS ?? Window.TotalSeconds, window.Watched.TotalSeconds, 0.05);
    }

    [Theory]
    [InlineData("exit 0", "ended, with exit code 0")]
    [InlineData("echo no camera >&2; exit 2", @"exit code 2\. Its standard error ends:\s+no camera")]
    public async Task A_script_that_ends_is_an_error_and_never_a_clean_window(string ending, string cause)
    {
        await using var rack = await StartAsync($"head -c {2 * BytesInTenthOfSecond} >/dev/null; {ending}");

        var error = await Assert.ThrowsAsync<InstrumentException>(() => rack.Receiver.WatchAsync(TimeSpan.Zero, Window, Stop));

        Assert.Matches(cause, error.Cause);
    }

    [Fact]
    public async Task A_script_that_has_just_printed_has_no_lock()
    {
        await using var rack = await StartAsync($"head -c {2 * BytesInTenthOfSecond} >/dev/null; echo black; cat >/dev/null");

        await rack.Receiver.WatchAsync(TimeSpan.Zero, Window, Stop);

        Assert.False(await rack.Receiver.IsLockedAsync(Stop));
    }

    static InstrumentSettings Script(string text) => Program("sh", "-c", text) with { Prints = ProgramOutput.Failures };

    static async Task<IRack> StartAsync(string script)
    {
        var rack = await ConnectAsync(With(Script(script), Software with { Resource = "receiver", Format = SampleFormat.Cs8 }));
        await rack.SwitchOnAsync();
        return rack;
    }
}
