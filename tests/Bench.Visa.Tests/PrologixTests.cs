namespace Bench.Visa.Tests;

public sealed class PrologixTests
{
    [Fact]
    public async Task Instruments_share_one_connection_at_once_and_spare_the_EEPROM()
    {
        await using var adapter = Adapter();

        await using (ITransport one = await OpenAsync(adapter, 1), two = await OpenAsync(adapter, 2))
        {
            await Task.WhenAll(new[] { one, two }.Select((transport, who) => Task.Run(async () =>
            {
                for (var i = 0; i < 100; i++)
                {
                    Assert.Equal($"{who} +{i}E+6\n", await transport.QueryAsync($"ECHO? {who} +{i}E+6"));
                }
            })));
        }

        Assert.Equal((1, 0), (adapter.Connections, adapter.EepromWrites));
    }

    [Fact]
    public async Task An_AR488_is_not_made_to_write_its_EEPROM()
    {
        await using var adapter = Adapter();
        adapter.IsAr488 = true;
        await using var transport = await OpenAsync(adapter, 1);

        Assert.Equal("1\n", await transport.QueryAsync("ECHO? 1"));
        Assert.Equal(0, adapter.EepromWrites);
    }

    [Fact]
    public async Task A_late_reply_never_answers_another_instruments_query()
    {
        var slow = new ScriptedDevice();
        await using var adapter = Adapter(slow);
        await using ITransport one = await OpenAsync(adapter, 1), two = await OpenAsync(adapter, 2);

        await FailsAsync(TransportFault.Timeout, () => one.PieceAsync(timeout: TimeSpan.FromMilliseconds(20)));
        slow.Say("-28.5\n");

        Assert.Equal("12.3\n", await two.QueryAsync("ECHO? 12.3"));
        Assert.Equal("-28.5\n", (await one.ReplyAsync()).Text);
    }

    [Fact]
    public async Task An_instrument_without_EOI_is_still_heard()
    {
        await using var adapter = Adapter();
        adapter.InstrumentsAssertEoi = false;
        await using var transport = await OpenAsync(adapter, 2);

        await transport.SendAsync("ECHO? 1\n");

        Assert.Equal(("1\n", false), await transport.ReplyAsync());
    }

    [Fact]
    public async Task Something_else_on_the_adapters_port_is_named_as_such()
    {
        await using var server = SocketServer.Start(FreePort, () => new ScriptedDevice());
        await using var transport = To($"PRLGX-TCPIP::127.0.0.1,{server.Port}::1");

        var failure = await FailsAsync(TransportFault.Disconnected, async () => await transport.OpenAsync(TimeSpan.FromSeconds(1), Ct));

        Assert.StartsWith("no Prologix adapter answered", failure.Message);
    }

    static Task<ITransport> OpenAsync(PrologixDouble adapter, int address) =>
        To($"PRLGX-TCPIP::127.0.0.1,{adapter.Port}::{address}::INSTR").OpenedAsync();

    static PrologixDouble Adapter(ScriptedDevice? first = null) =>
        new(new() { ["1"] = first ?? new(), ["2"] = new ScriptedDevice() });
}
