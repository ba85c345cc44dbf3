using System.Net;
using Bench.Doubles;
using Bench.Visa;

namespace Bench.Cli.Tests;

/// <summary>Passes connections on to a port of loopback and keeps them as a pcap file, which a live capture would need root for.</summary>
internal sealed class CapturingProxy : IAsyncDisposable
{
    const int RawIp = 101;

    readonly int target;
    readonly TcpServer server;
    readonly List<byte> capture = [.. Words(0xA1B2C3D4, 0x0002_0004, 0, 0, 65535, RawIp)];
    int clientPort = 20_000;

    public CapturingProxy(int target)
    {
        this.target = target;
        server = new(Talk.FreePort, ServeAsync);
    }

    public int Port => server.Port;

    public void Save(string path)
    {
        lock (capture)
        {
            File.WriteAllBytes(path, [.. capture]);
        }
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    static byte[] Words(params long[] words) =>
        [.. words.SelectMany(word => BitConverter.GetBytes(IPAddress.HostToNetworkOrder((int)word)))];

    async Task ServeAsync(TcpChannel client, CancellationToken ct)
    {
        using var instrument = await TcpChannel.ConnectAsync("127.0.0.1", target, new(Talk.Patience), ct);
        TcpChannel[] ends = [client, instrument];
        long[] ports = [Interlocked.Increment(ref clientPort), Port];
        long[] sent = [1, 1];
        await await Task.WhenAny(PassAsync(0, 1), PassAsync(1, 0));

        async Task PassAsync(int from, int to)
        {
            while (true)
            {
                await ends[from].FillAsync(Deadline.Never, ct);
                var data = ends[from].Buffered.ToArray();
                ends[from].Consume(data.Length);
                lock (capture)
                {
                    var length = 40 + data.Length;
                    capture.AddRange(Words(capture.Count, 0, length, length));
                    capture.AddRange(Words(0x4500_0000 + length, 0, 0x4006_0000, 0x7F00_0001, 0x7F00_0001));
                    capture.AddRange(Words((ports[from] << 16) | ports[to], sent[from], sent[to], 0x5018_FFFF, 0));
                    capture.AddRange(data);
                    sent[from] += data.Length;
                }

                await ends[to].SendAsync(data, Deadline.Never, ct);
            }
        }
    }
}
