using CsCheck;

namespace Bench.Visa.Tests;

/// <summary>Well-framed nonsense, which gets past the decoders and reaches the logic of the clients and the servers.</summary>
public sealed class BrokenPeerTests
{
    const int Samples = 150;

    static readonly TimeSpan Brief = TimeSpan.FromMilliseconds(20);
    static readonly Func<ITransport>[] Devices = [() => new ScriptedDevice()];

    // 0 is "no error", and 1 the first link.
    static readonly Gen<uint> Word = Gen.Frequency(
        (5, Gen.Const(0u)), (3, Gen.Const(1u)), (3, Gen.UInt[2, 30]), (1, Gen.UInt), (1, Gen.Const(uint.MaxValue)));

    static readonly Gen<HislipMessage> Message = Gen.Select(
        Gen.Byte[0, 26], Gen.Byte, Gen.OneOf(Word, Gen.Const(HislipMessage.FirstId)), Gen.OneOf(Gen.Byte.Array[8], Gen.Byte.Array[0, 12]),
        (type, control, parameter, payload) => new HislipMessage((HislipType)type, control, parameter, payload));

    [Fact]
    public Task Any_VXI_11_results_give_a_value_or_a_transport_fault() => Word.Array[0, 6].Array[6].Seeded().SampleAsync(
        async results =>
        {
            await using var server = new TcpServer(FreePort, async (client, ct) =>
            {
                foreach (var words in results.Prepend([0, 1, 0, results[0].FirstOrDefault()]))
                {
                    var call = Rpc.DecodeCall(await Rpc.ReceiveAsync(client, Deadline.Never, ct));
                    await client.SendAsync(new XdrWriter().BeginReply(call.Id).Words(words).Finish(), Deadline.Never, ct);
                }
            });
            await ExerciseAsync(To($"TCPIP::127.0.0.1,{server.Port}::INSTR"));
        },
        iter: Samples);

    [Fact]
    public Task Any_HiSLIP_messages_give_a_value_or_a_transport_fault() => Message.Array[0, 8].Seeded().SampleAsync(
        async messages =>
        {
            await using var server = new TcpServer(FreePort, async (client, ct) =>
            {
                HislipMessage[] opening = (await HislipMessage.ReceiveAsync(client, Deadline.Never, ct)).Type == HislipType.Initialize
                    ? [new(HislipType.InitializeResponse)]
                    : [new(HislipType.AsyncInitializeResponse), HislipMessage.Size(HislipType.AsyncMaximumMessageSizeResponse)];
                await client.SendAsync(Encode([.. opening, .. messages]), Deadline.Never, ct);
                await Task.Delay(Timeout.Infinite, ct);
            });
            await ExerciseAsync(To($"TCPIP::127.0.0.1::hislip0,{server.Port}"));
        },
        iter: Samples / 3);

    [Fact]
    public async Task Any_VXI_11_calls_leave_the_server_serving()
    {
        // Disposing a server throws whatever went wrong in its own code.
        await using var server = Vxi11Server.Start(FreePort, Devices);
        static byte[] Call(uint procedure, Func<XdrWriter, XdrWriter> arguments) =>
            arguments(new XdrWriter().BeginCall(1, Vxi11.Program, Vxi11.Version, procedure)).Finish().ToArray();
        var link = Call(Vxi11.CreateLink, call => call.Words(0, 0, 0).Bytes("inst0"u8));
        var calls = Gen.Select(
            Gen.UInt[9, 27], Word.Array[0, 8], (procedure, words) => Call(procedure, call => call.Words(1).Words(words)));

        await calls.Array[1, 6].Seeded().SampleAsync(
            some => TellAsync(server, [.. link, .. some.SelectMany(call => call)]), iter: Samples);

        await using var transport = await To($"TCPIP::127.0.0.1,{server.Port}::INSTR").OpenedAsync();
        Assert.Equal("1\n", await transport.QueryAsync("ECHO? 1"));
    }

    [Fact]
    public async Task Any_HiSLIP_messages_leave_the_server_serving()
    {
        await using var server = HislipServer.Start(FreePort, Devices);
        var hello = new HislipMessage(HislipType.Initialize, 0, HislipMessage.Version, "hislip0"u8.ToArray());

        await Message.Array[1, 6].Seeded().SampleAsync(
            async messages =>
            {
                using var data = await TcpChannel.ConnectAsync("127.0.0.1", server.Port, new(Patience), Ct);
                await data.SendAsync(hello.Encode(), Deadline.Never, Ct);
                var session = (await HislipMessage.ReceiveAsync(data, new(Patience), Ct)).Parameter & 0xFFFF;
                await TellAsync(server, Encode([new(HislipType.AsyncInitialize, 0, session), .. messages]));
                await data.SendAsync(Encode(messages), Deadline.Never, Ct);
                await TellAsync(server, Encode(messages));
            },
            iter: Samples);

        await using var transport = await To($"TCPIP::127.0.0.1::hislip0,{server.Port}").OpenedAsync();
        Assert.Equal("1\n", await transport.QueryAsync("ECHO? 1"));
    }

    static byte[] Encode(HislipMessage[] messages) => [.. messages.SelectMany(message => message.Encode())];

    /// <summary>Sends bytes, and waits for the first answer or for the connection to end.</summary>
    static async Task TellAsync(TcpServer server, byte[] bytes)
    {
        await using var transport = await To($"TCPIP::127.0.0.1::{server.Port}::SOCKET").OpenedAsync();
        await transport.WriteAsync(bytes, Patience, Ct);
        var failure = await Record.ExceptionAsync(() => transport.PieceAsync());
        Assert.True(failure is null or TransportException { Fault: TransportFault.Disconnected }, $"{failure}");
    }

    static async Task ExerciseAsync(ITransport transport)
    {
        await using var opened = await transport.OpenedAsync();
        Func<Task>[] steps =
        [
            async () => await opened.WriteAsync("*IDN?\n"u8.ToArray(), Brief, Ct),
            () => opened.PieceAsync(timeout: Brief),
            async () => await opened.ClearAsync(Brief, Ct),
        ];
        foreach (var step in steps)
        {
            var failure = await Record.ExceptionAsync(step);
            Assert.True(failure is null or TransportException, $"{failure}");
        }
    }
}
