using System.Collections.Concurrent;
using System.Text;

namespace Bench.Visa.Tests;

/// <summary>The client against what IVI-6.1 lets an instrument do and our own server never does.</summary>
public sealed class HislipTests
{
    readonly ConcurrentQueue<(HislipType Type, int Delivered, uint Id, string Text)> heard = [];

    [Theory]
    [InlineData(0, "new\n")]
    [InlineData(1, "old\n")]
    public async Task A_reply_to_an_earlier_message_is_dropped_unless_the_mode_is_overlapped(byte mode, string expected)
    {
        await using var server = Instrument(mode, 1000, id => [End(id - 2, "old\n"), new((HislipType)13, 0, id), End(id, "new\n")]);
        await using var transport = await To($"TCPIP::127.0.0.1::hislip0,{server.Port}").OpenedAsync();

        Assert.Equal(expected, await transport.QueryAsync("A?"));
    }

    [Fact]
    public async Task Messages_are_split_numbered_and_flagged_and_a_clear_starts_again()
    {
        await using var server = Instrument(0, 16 + 4, id => [End(0xFFFF_FFFF, "1") with { Type = HislipType.Data }, End(id, "\n")]);
        await using var transport = await To($"TCPIP::127.0.0.1::hislip0,{server.Port}").OpenedAsync();

        Assert.Equal("1\n", await transport.QueryAsync("A?"));
        await transport.QueryAsync("*IDN?");
        await transport.ClearAsync(Patience, Ct);
        await transport.QueryAsync("B?");

        Assert.Equal(
            [
                (HislipType.DataEnd, 0, 0xFFFF_FF00, "A?\n"),
                (HislipType.Data, 1, 0xFFFF_FF02, "*IDN"),
                (HislipType.DataEnd, 0, 0xFFFF_FF04, "?\n"),
                (HislipType.DataEnd, 0, 0xFFFF_FF00, "B?\n"),
            ],
            heard);
    }

    [Fact]
    public async Task An_instruments_error_is_shown_without_its_control_characters()
    {
        await using var server = Instrument(0, 1000, _ => [End(0, "Busy\x1B[2J") with { Type = HislipType.FatalError, Control = 4 }]);
        await using var transport = await To($"TCPIP::127.0.0.1::hislip0,{server.Port}").OpenedAsync();

        Assert.Equal(@"HiSLIP error 4: Busy\x1B[2J", (await FailsAsync(TransportFault.Protocol, () => transport.QueryAsync("A?"))).Message);
    }

    static HislipMessage End(uint id, string text) => new(HislipType.DataEnd, 0, id, Encoding.ASCII.GetBytes(text));

    TcpServer Instrument(byte mode, ushort size, Func<uint, HislipMessage[]> reply) => new(FreePort, async (client, ct) =>
    {
        var serviceRequest = new HislipMessage((HislipType)20, 64);
        while (true)
        {
            var message = await HislipMessage.ReceiveAsync(client, Deadline.Never, ct);
            if (message.Type is HislipType.Data or HislipType.DataEnd)
            {
                heard.Enqueue((message.Type, message.Control, message.Parameter, Encoding.ASCII.GetString(message.Payload.Span)));
            }

            HislipMessage[] answers = (int)message.Type switch
            {
                0 => [new((HislipType)1, mode, 0x0200_0007)],
                17 => [new((HislipType)18)],
                15 =>
                    [serviceRequest, new((HislipType)16, 0, 0, (byte[])[0, 0, 0, 0, 0, 0, (byte)(size >> 8), (byte)size]), serviceRequest],
                19 => [new((HislipType)23, mode)],
                8 => [End(0xFFFF_FF00, "stale\n"), new((HislipType)9, mode)],
                7 => reply(message.Parameter),
                _ => [],
            };
            await client.SendAsync(answers.SelectMany(answer => answer.Encode()).ToArray(), Deadline.Never, ct);
        }
    });
}
