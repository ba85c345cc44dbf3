using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using static Bench.Streams.Tests.Racks;

namespace Bench.Streams.Tests;

/// <summary>A stream that ffmpeg made, with packets taken out and flagged, sent by programs that are not ours.</summary>
public sealed class OutsideSenderTests : IDisposable
{
    const int Length = 7 * 150, TakenOut = 9, Flagged = 14;

    readonly string folder = Directory.CreateTempSubdirectory("bench-test-").FullName;

    [Theory]
    [InlineData("udp", "tstools", "tsplay {file} 127.0.0.1:{port} -udp -nopcrs -bitrate 8000000 -quiet")]
    [InlineData("udp", "ffmpeg", "ffmpeg -f data -i {file} -map 0 -c copy -f data udp://127.0.0.1:{port}")]
    [InlineData("rtp", "multicat", "multicat {file} 127.0.0.1:{port}")]
    [InlineData("udp", "multicat", "multicat {file} 127.0.0.1:{port}")]
    public async Task Its_datagrams_are_counted_exactly(string scheme, string package, string sender)
    {
        var port = StreamTools.FreeUdpPort();
        var words = sender.Replace("{port}", Numbers.Format(port), StringComparison.Ordinal).Split(' ');
        ExternalTool.RequireProgram(words[0], package);
        var file = await WriteStreamAsync();
        var checker = new ContinuityChecker();
        await using var feed = FeedAt($"{scheme}://127.0.0.1:{port}", checker.Take);

        await ExternalTool.RunAsync(words[0], words.Skip(1).Select(word => word == "{file}" ? file : word));

        await UntilAsync(() => checker.Totals.Received >= Length);
        Assert.Equal(
            (Length, Flagged, TakenOut, 0), (checker.Totals.Received, checker.Totals.Flagged, checker.Totals.Missing, feed.Losses));
    }

    [Fact]
    public async Task An_http_stream_is_counted_exactly_after_a_tuner_has_had_no_signal_and_its_end_is_our_loss()
    {
        var stream = await File.ReadAllBytesAsync(await WriteStreamAsync(), Stop);
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        var checker = new ContinuityChecker();
        await using var feed = FeedAt($"http://{server.LocalEndpoint}/auto/ch{{hz}}", checker.Take);
        await feed.StartAsync(Signal.Default, Stop);

        await AnswerAsync(server, [.. "HTTP/1.0 503 No signal\r\n\r\n"u8]);
        var request = await AnswerAsync(server, [.. "HTTP/1.0 200 OK\r\n\r\n"u8, .. stream]);
        await UntilAsync(() => feed.Losses == 1);
        await AnswerAsync(server, [.. "HTTP/1.0 404 Not found\r\n\r\n"u8]);
        await UntilAsync(() => Record.Exception(feed.ThrowIfFailed) is not null);

        Assert.Equal("GET /auto/ch666000000 HTTP/1.1", request);
        Assert.Equal((Length, Flagged, TakenOut), (checker.Totals.Received, checker.Totals.Flagged, checker.Totals.Missing));
        Assert.Contains("status 404", Assert.Throws<InstrumentException>(feed.ThrowIfFailed).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_gap_in_rtp_and_a_full_socket_are_losses_of_our_own()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux tells of a full socket.");
        var address = new IPEndPoint(IPAddress.Loopback, StreamTools.FreeUdpPort());
        using var reading = new ManualResetEventSlim(true);
        using var sender = new UdpClient();
        await using var feed = FeedAt($"rtp://{address}", _ => reading.Wait(Stop));
        byte[] datagram = [0x80, 33, .. new byte[10], .. Packets(300)];
        void Send(int sequence)
        {
            BinaryPrimitives.WriteUInt16BigEndian(datagram.AsSpan(2), (ushort)sequence);
            sender.Send(datagram, address);
        }

        Send(1);
        Send(3);
        await UntilAsync(() => feed.Losses == 1);
        reading.Reset();
        Enumerable.Range(4, 1000).ToList().ForEach(Send);
        var losses = feed.Losses;
        reading.Set();

        Assert.InRange(losses, 100, 1001);
    }

    [Theory]
    [InlineData("tcp://127.0.0.1:1234")]
    [InlineData("udp://127.0.0.1")]
    [InlineData("udp://tuner:1234")]
    [InlineData("127.0.0.1:1234")]
    public void What_is_no_stream_address_is_refused(string resource) =>
        Assert.Matches("not the address of a stream", Assert.Throws<InputException>(() => FeedAt(resource, _ => { })).Cause);

    public void Dispose() => Directory.Delete(folder, recursive: true);

    internal static async Task UntilAsync(Func<bool> holds)
    {
        for (var waits = 0; !holds(); waits++)
        {
            Assert.InRange(waits, 0, 1000);
            await Task.Delay(10, Stop);
        }
    }

    static PacketFeed FeedAt(string resource, PacketHandler handler)
    {
        var feed = StreamAddress.FeedFor(new(Role.Receiver, "ts-stream", resource), new() { Resource = resource });
        feed.Handler = handler;
        feed.Identify();
        return feed;
    }

    static async Task<string?> AnswerAsync(TcpListener server, byte[] reply)
    {
        using var client = await server.AcceptTcpClientAsync(Stop);
        using var reader = new StreamReader(client.GetStream());
        var request = await reader.ReadLineAsync(Stop);
        while (await reader.ReadLineAsync(Stop) is { Length: > 0 })
        {
        }

        await client.GetStream().WriteAsync(reply, Stop);
        return request;
    }

    async Task<string> WriteStreamAsync()
    {
        ExternalTool.RequireProgram("ffmpeg", "ffmpeg");
        var file = Path.Combine(folder, "stream.ts");
        await ExternalTool.RunAsync(
            "ffmpeg", "-f", "lavfi", "-i", "testsrc=d=1", "-f", "lavfi", "-i", "sine=d=1", "-muxrate", "2000000", file);
        List<byte[]> packets = [.. (await File.ReadAllBytesAsync(file, Stop)).Chunk(TsPacket.Length)];
        var video = packets.FindAll(packet => new TsPacket(packet) is { Pid: 0x100, HasPayload: true });
        int[] lost = [10, 20, 21, 22, 40, 41, 42, 43, 60];
        packets.RemoveAll(packet => lost.Contains(video.IndexOf(packet)));
        foreach (var packet in video[70..(70 + Flagged - 2)].Concat(packets.Where(packet => new TsPacket(packet).Pid == 0x1FFF).Take(2)))
        {
            packet[1] |= 0x80;
        }

        await File.WriteAllBytesAsync(file, [.. packets[..Length].SelectMany(packet => packet)], Stop);

        // multicat sends each datagram at a time that it reads from this file, at 27 MHz.
        var times = Enumerable.Range(0, Length / 7).SelectMany(i => BitConverter.GetBytes(IPAddress.HostToNetworkOrder(i * 27_000L)));
        await File.WriteAllBytesAsync(Path.Combine(folder, "stream.aux"), [.. times], Stop);
        return file;
    }
}
