using static Bench.Drivers.Tests.TestSetup;
using static Bench.Drivers.Tests.Transcript;

namespace Bench.Drivers.Tests;

/// <summary>Counters that cannot be trusted. In every script the true BER is 2e-4, and the gate has two slices.</summary>
public class CountingTests
{
    const string Good = "9000,5000000;1 9500,7500000;1 10000,10000000;1";

    static readonly InstrumentSettings Receiver = new() { Driver = "scpi-receiver", Commands = new() { Lock = "SYNC?", Counts = "COUN?" } };

    [Theory]
    [InlineData("500,2000000;1 20,100000;1", "the counts fell")]
    [InlineData("500,2000000;1 9.91E37,4500000;1", "is not a count of errors and bits")]
    [InlineData("500,2000000;1 -1,4500000;1", "is not a count of errors and bits")]
    [InlineData("500,2000000;1 1000,4000000000;1", "the counts jumped")]
    [InlineData("0,1;1 500,2500000;1 14000,4000000;1", "the count of errors jumped")]
    [InlineData("0,1;1 0,2500000;0 0,3000000;1", "the receiver lost lock for part of a gate")]
    public Task A_faulty_gate_is_repeated(string faulty, string cause) => MeasureAsync($"{faulty} {Good}", cause);

    [Fact]
    public Task An_update_that_includes_bits_from_before_the_change_is_left_out() => MeasureAsync(
        "0,100;1 0,100;1 0,100;1 0,100;1 " + "7,200;1 9000,5000000;1 9000,5000000;1 10000,10000000;1",
        "the counts are updated only at intervals");

    static async Task MeasureAsync(string replies, string cause)
    {
        var looks = string.Concat(replies.Split(' ').Select(reply => $"> COUN?;:SYNC?\n< {reply}\n"));
        var script = new Transcript($"{Hello("Maker,Model,1,1")}\n{NoOldErrors}\n{looks}");

        await script.PlayAsync<IReceiver>(Role.Receiver, Receiver, async receiver => Assert.Equal(
            BerSample.Counted(1000, 5_000_000), await receiver.MeasureAsync(TimeSpan.FromMilliseconds(200), afterChange: true, Ct)));

        Assert.Contains(cause, Assert.Single(script.Notices), StringComparison.Ordinal);
    }
}
