using System.Text;
using Bench.Core;
using Bench.Visa;

namespace Bench.Simulation.Tests;

public class TransportTests
{
    readonly TestSetup setup = new();

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("")]
    public void A_message_ends_with_LF_or_CR_LF_or_END(string terminator)
    {
        setup.Attenuator.Send("ATT:ATT 3;ATT?", terminator);
        Assert.Equal(("3\n", true), setup.Attenuator.ReadPiece());
        Assert.Equal(TimeSpan.FromMilliseconds(4), setup.Clock.Elapsed);
    }

    [Fact]
    public void A_small_buffer_gets_the_reply_in_pieces()
    {
        setup.Attenuator.Send("ATT:ATT?");
        Assert.Equal(("139.", false), setup.Attenuator.ReadPiece(4));
        Assert.Equal(("9\n", true), setup.Attenuator.ReadPiece(4));
    }

    [Fact]
    public void A_read_with_nothing_to_give_waits_out_its_timeout()
    {
        Assert.Equal(TransportFault.Timeout, Assert.Throws<TransportException>(() => setup.Meter.ReadPiece(seconds: 3)).Fault);
        Assert.Equal(TimeSpan.FromSeconds(3), setup.Clock.Elapsed);
    }

    [Fact]
    public void Operation_complete_comes_once_the_attenuator_has_settled()
    {
        setup.Attenuator.Send("ATT:ATT 3");
        Assert.Equal("1", setup.Attenuator.Ask("*OPC?"));
        Assert.Equal(TimeSpan.FromMilliseconds(52), setup.Clock.Elapsed);
    }

    [Fact]
    public void Connections_share_the_state_but_not_the_replies()
    {
        setup.Attenuator.Send("ATT:ATT 3;*IDN?");
        Assert.Equal("3", setup.Connect("ATTENUATOR").Ask("ATT:ATT?"));
    }

    [Fact]
    public void An_unknown_name_suggests_the_right_one() =>
        Assert.Contains("'receiver'", Assert.Throws<InputException>(() => setup.Rack.Open("reciever")).Remedy);

    [Fact]
    public async Task On_a_real_clock_a_read_ends_when_its_reply_comes_or_it_is_cancelled()
    {
        var ct = TestContext.Current.CancellationToken;
        var (buffer, patience) = (new byte[100], TimeSpan.FromMinutes(1));
        await using var transport = new SimulatedRack(new(), TimeProvider.System).Open("attenuator");
        await transport.OpenAsync(patience, ct);

        var read = transport.ReadAsync(buffer, patience, ct).AsTask();
        await transport.WriteAsync("ATT:ATT 3;*WAI;ATT?\n"u8.ToArray(), patience, ct);
        Assert.Equal("3\n", Encoding.ASCII.GetString(buffer, 0, (await read).Count));

        using var stop = new CancellationTokenSource();
        read = transport.ReadAsync(buffer, Timeout.InfiniteTimeSpan, stop.Token).AsTask();
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => read);
    }

    [Fact]
    public void Threads_that_share_an_instrument_each_get_their_own_answers() => Parallel.For(0, 4, thread =>
    {
        var port = setup.Connect("attenuator");
        Assert.All(Enumerable.Range(0, 500), _ => Assert.Equal($"1{thread}", port.Ask($"ATT:ATT 1{thread};ATT?")));
    });
}
