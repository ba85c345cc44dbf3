using System.Net;

namespace Bench.Visa;

/// <summary>Offers one device on a raw socket.</summary>
static class SocketServer
{
    public static TcpServer Start(IPEndPoint at, Func<ITransport> device) => new(at, (client, ct) => ServeAsync(client, device, ct));

    static async Task ServeAsync(TcpChannel client, Func<ITransport> connect, CancellationToken ct)
    {
        await using var device = await ServedDevice.OpenAsync(connect, ct);
        while (true)
        {
            await device.TalkAsync(client, (data, _) => client.SendAsync(data, Deadline.Never, ct), ct);
            while (!client.Buffered.IsEmpty)
            {
                var input = client.Buffered;
                var piece = input.Span.IndexOf((byte)'\n') is >= 0 and var at ? input[..(at + 1)] : input;
                await device.WriteAsync(piece, end: piece.Span[^1] is (byte)'\n' or (byte)'\r' or 0, ct);
                client.Consume(piece.Length);
            }
        }
    }
}
