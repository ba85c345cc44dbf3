using System.Threading.Channels;

namespace Bench.Visa.Tests;

/// <summary>What every transport promises. Each subclass leads one of them to a scripted device.</summary>
public abstract class TransportContract : IAsyncLifetime
{
    static readonly TimeSpan Short = TimeSpan.FromMilliseconds(50);

    readonly Stack<IAsyncDisposable> owned = [];
    readonly Channel<string> heard = Channel.CreateUnbounded<string>();
    ScriptedDevice device = new();
    ITransport transport = new ScriptedDevice();

    protected abstract bool MarksEnd { get; }

    protected virtual bool SurvivesADrop => true;

    public async ValueTask InitializeAsync() => transport = Own(await CreateAsync(() => device = new() { Heard = heard }));

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        foreach (var part in owned)
        {
            await part.DisposeAsync();
        }
    }

    [Fact]
    public async Task Queries_get_their_own_replies_in_order()
    {
        await transport.OpenedAsync();
        for (var i = 0; i < 150; i++)
        {
            Assert.Equal($"{i}\n", await transport.QueryAsync($"ECHO? {i}"));
        }
    }

    [Fact]
    public async Task Every_byte_but_a_terminator_passes_unchanged()
    {
        // XON, XOFF and EOT are among them, and so are the ESC and + that a Prologix adapter would act on.
        var text = "++" + string.Concat(Enumerable.Range(0, 256).Where(b => b is not ('\n' or '\r')).Select(b => (char)b));
        await transport.OpenedAsync();

        Assert.Equal(text + "\n", await transport.QueryAsync("ECHO? " + text));
        Assert.Equal($"ECHO? {text}\n", await HeardAsync());
    }

    [Fact]
    public async Task A_long_message_arrives_as_one()
    {
        var message = $"DATA {new string('5', 20_000)}\n";
        await (await transport.OpenedAsync()).SendAsync(message);

        Assert.Equal(message, await HeardAsync());
    }

    [Theory]
    [InlineData("LONG? 40000", 4096, 40_000)]
    [InlineData("LONG? 100", 7, 100)]
    [InlineData("SPLIT? 77777777", 4096, 8)]
    public async Task A_reply_in_pieces_is_whole_and_only_its_last_piece_ends_it(string query, int bufferSize, int length)
    {
        await (await transport.OpenedAsync()).SendAsync(query + "\n");

        Assert.Equal((new string('7', length) + "\n", MarksEnd), await transport.ReplyAsync(bufferSize));
    }

    [Fact]
    public async Task A_reply_that_was_cut_short_is_not_marked_as_ended()
    {
        await (await transport.OpenedAsync()).SendAsync("WAIT?\n");
        await HeardAsync();
        device.Say("2");

        Assert.Equal(("2", false), await transport.PieceAsync(timeout: TimeSpan.FromSeconds(1.5)));
    }

    [Fact]
    public async Task A_timeout_leaves_the_connection_good_and_loses_no_late_reply()
    {
        await (await transport.OpenedAsync()).SendAsync("WAIT?\n");
        await HeardAsync();

        var failure = await FailsAsync(TransportFault.Timeout, () => transport.PieceAsync(timeout: Short));
        device.Say("late\n");

        Assert.Contains("0.05 s", failure.Message);
        Assert.Equal("late\n", (await transport.ReplyAsync()).Text);
    }

    [Fact]
    public async Task A_clear_throws_away_the_rest_of_a_reply()
    {
        await (await transport.OpenedAsync()).SendAsync("ECHO? stale\n");
        Assert.Equal("s", (await transport.PieceAsync(size: 1)).Text);

        await transport.ClearAsync(Patience, Ct);

        Assert.Equal("fresh\n", await transport.QueryAsync("ECHO? fresh"));
    }

    [Fact]
    public async Task A_cancelled_read_does_not_hold_up_the_command_that_makes_the_instrument_safe()
    {
        await transport.OpenedAsync();
        using var stop = new CancellationTokenSource(Short);

        var read = transport.ReadAsync(new byte[16], TimeSpan.FromMinutes(10), stop.Token).AsTask();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => read.WaitAsync(Patience, Ct));
        await transport.SendAsync("OUTP OFF\n");

        Assert.Equal("OUTP OFF\n", await HeardAsync());
    }

    [Fact]
    public async Task A_write_that_was_cancelled_beforehand_sends_nothing()
    {
        await transport.OpenedAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            async () => await transport.WriteAsync("OUTP ON\n"u8.ToArray(), Patience, new(canceled: true)));
        await transport.SendAsync("OUTP OFF\n");

        Assert.Equal("OUTP OFF\n", await HeardAsync());
    }

    [Fact]
    public async Task A_drop_is_reported_and_opening_again_recovers()
    {
        await transport.OpenedAsync();

        await FailsAsync(TransportFault.Disconnected, () => transport.QueryAsync("DROP?"));

        if (SurvivesADrop)
        {
            Assert.Equal("back\n", await (await transport.OpenedAsync()).QueryAsync("ECHO? back"));
        }
        else
        {
            await FailsAsync(TransportFault.Disconnected, transport.OpenedAsync);
        }
    }

    [Fact]
    public async Task It_works_only_between_opening_and_disposal_and_each_may_be_repeated()
    {
        await FailsAsync(TransportFault.Disconnected, () => transport.SendAsync("*RST\n"));
        await FailsAsync(TransportFault.Disconnected, () => transport.PieceAsync());

        await (await transport.OpenedAsync()).OpenedAsync();
        Assert.Equal("1\n", await transport.QueryAsync("ECHO? 1"));

        await transport.DisposeAsync();
        await FailsAsync(TransportFault.Disconnected, () => transport.SendAsync("*RST\n"));
    }

    protected abstract Task<ITransport> CreateAsync(Func<ITransport> connect);

    protected T Own<T>(T part)
        where T : IAsyncDisposable
    {
        owned.Push(part);
        return part;
    }

    Task<string> HeardAsync() => heard.Reader.ReadAsync(Ct).AsTask().WaitAsync(Patience, Ct);
}
