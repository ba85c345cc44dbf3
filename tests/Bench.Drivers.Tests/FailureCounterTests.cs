using static Bench.Drivers.Tests.TestSetup;
using static Bench.Drivers.Tests.Transcript;

namespace Bench.Drivers.Tests;

/// <summary>Each window is 80 ms, so it has four polls. The count is read twice at its start, and again after each change.</summary>
public class FailureCounterTests
{
    static readonly TimeSpan Window = TimeSpan.FromMilliseconds(80);
    static readonly InstrumentSettings Box = new() { Driver = "scpi-receiver", Commands = new() { Lock = "SYNC?", Failures = "FAIL?" } };

    [Theory]
    [InlineData("7;1 7;1 7;1 7;1 7;1 7;1", 80, 0)]
    [InlineData("7;1 7;1 7;1 7;1 9;1 9;1", 50, 1)]
    [InlineData("7;1 7;1 7;1 7;0", 30, 1)] // A loss of lock.
    [InlineData("7;0", 0, null)]
    [InlineData("3;1 7;1 7;1 7;1 7;1 7;1", 80, 0)] // An old reply.
    [InlineData("7;1 7;1 70;1 7;1 9.91E37;1 7;1 7;1 7;1", 80, 0)] // Two wrong replies.
    [InlineData("254;1 254;1 1;1 1;1", 10, 1)] // It wraps.
    [InlineData("255;1 255;1 255;1 0;1 0;1", 30, 1)]
    [InlineData("7;1 7;1 7;1 0;1 0;1 0;1 0;1 0;1", 80, 0)] // It is reset, and that poll is made up for.
    [InlineData("7;1 7;1 0;1 0;1 0;1 1;1 1;1", 30, 1)]
    public Task A_window_ends_in_the_middle_of_the_poll_that_shows_a_failure(string replies, int watchedMs, int? failures) => PlayAsync(
        replies,
        async box => Assert.Equal(new(TimeSpan.FromMilliseconds(watchedMs), failures), await box.WatchAsync(TimeSpan.Zero, Window, Ct)));

    [Theory]
    [InlineData("65535;1", 6, "the counter of failures is full, at 65535")]
    [InlineData("OK;1", 5, "'OK' is not a count of failures")]
    public Task A_counter_that_cannot_show_a_failure_gives_no_clean_window(string reply, int times, string cause) => PlayAsync(
        string.Join(' ', Enumerable.Repeat(reply, times)),
        async box => Assert.Equal(
            cause, (await Assert.ThrowsAsync<InstrumentException>(() => box.WatchAsync(TimeSpan.Zero, Window, Ct))).Cause));

    [Fact]
    public async Task A_count_is_found_in_a_longer_reply_with_no_lock_query()
    {
        var settings = Box with { Commands = new() { Failures = "STAT?" }, Replies = new() { Failures = @"freezes=(\d+)" } };
        var looks = string.Concat("4455".Select(count => $"> STAT?;*OPC?\n< frames=900 freezes={count};1\n"));

        await new Transcript($"{Hello("Maker,Model,1,1")}\n{NoOldErrors}\n{looks}").PlayAsync<IReceiver>(
            Role.Receiver, settings, async box => Assert.False(await box.IsLockedAsync(Ct)));
    }

    [Fact]
    public async Task A_long_window_is_polled_sixty_times_after_the_wait()
    {
        var setup = new TestSetup();
        await using var rack = await setup.OnAirAsync();
        var start = setup.Now;

        var window = await rack.Receiver.WatchAsync(TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(30), Ct);

        Assert.Equal(FailureSample.Clean(TimeSpan.FromSeconds(30)), window);
        Assert.Equal(32, (setup.Now - start).TotalSeconds, 0.05);
        Assert.Equal(62, setup.Sent.Count(message => message.StartsWith("FAIL", StringComparison.Ordinal)));
    }

    static Task PlayAsync(string replies, Func<IReceiver, Task> use)
    {
        var looks = string.Concat(replies.Split(' ').Select(reply => $"> FAIL?;:SYNC?\n< {reply}\n"));
        return new Transcript($"{Hello("Maker,Model,1,1")}\n{NoOldErrors}\n{looks}").PlayAsync(Role.Receiver, Box, use);
    }
}
