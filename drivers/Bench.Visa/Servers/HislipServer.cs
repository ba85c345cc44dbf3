using System.Collections.Concurrent;
using System.Net;
using System.Text;
using static System.FormattableString;

namespace Bench.Visa;

/// <summary>Offers devices by HiSLIP 1.0, in synchronised mode, as <c>hislip0</c>, <c>hislip1</c> and so on.</summary>
sealed class HislipServer(IReadOnlyList<Func<ITransport>> devices)
{
    const byte BadHeader = 1;
    const byte BadOpening = 3;
    const byte BadType = 1;
    const byte LockError = 3;

    readonly ConcurrentDictionary<ushort, Session> sessions = [];
    int lastSession;

    public static string DeviceName(int index) => Invariant($"hislip{index}");

    public static TcpServer Start(IPEndPoint at, IReadOnlyList<Func<ITransport>> devices) => new(at, new HislipServer(devices).ServeAsync);

    static ValueTask SendAsync(TcpChannel client, HislipMessage message, CancellationToken ct) =>
        client.SendAsync(message.Encode(), Deadline.Never, ct);

    static HislipMessage Fatal(byte code, string text) => new(HislipType.FatalError, code, 0, Encoding.ASCII.GetBytes(text));

    static HislipMessage Unknown() => new(HislipType.Error, BadType, 0, "Unrecognized message type"u8.ToArray());

    static async Task ServeControlAsync(TcpChannel client, Session session, CancellationToken ct)
    {
        session.Control = client;
        await SendAsync(client, new(HislipType.AsyncInitializeResponse, 0, HislipMessage.Maker), ct);
        while (true)
        {
            var message = await HislipMessage.ReceiveAsync(client, Deadline.Never, ct);
            if (message.Type == HislipType.AsyncDeviceClear)
            {
                session.IsClearing = true;
            }
            else if (message.Type == HislipType.AsyncMaximumMessageSize)
            {
                session.PayloadLimit = message.PayloadLimit;
            }

            var answer = message.Type switch
            {
                HislipType.AsyncMaximumMessageSize => HislipMessage.Size(HislipType.AsyncMaximumMessageSizeResponse),
                HislipType.AsyncDeviceClear => new(HislipType.AsyncDeviceClearAcknowledge),
                HislipType.AsyncStatusQuery => new(HislipType.AsyncStatusResponse),
                HislipType.AsyncRemoteLocalControl => new(HislipType.AsyncRemoteLocalResponse),
                HislipType.AsyncLock => new(HislipType.AsyncLockResponse, LockError),
                HislipType.AsyncLockInfo => new(HislipType.AsyncLockInfoResponse),
                _ => Unknown(),
            };
            await SendAsync(client, answer, ct);
        }
    }

    static async Task ServeDataAsync(TcpChannel client, Session session, ServedDevice device, CancellationToken ct)
    {
        var lastId = HislipMessage.FirstId - 2;
        while (true)
        {
            while (HislipMessage.TryTake(client, out var message))
            {
                switch (message.Type)
                {
                    case HislipType.Data or HislipType.DataEnd when !session.IsClearing:
                        lastId = message.Parameter;
                        await device.WriteAsync(message.Payload, message.Type == HislipType.DataEnd, ct);
                        break;
                    case HislipType.DeviceClearComplete:
                        await device.ClearAsync(ct);
                        session.IsClearing = false;
                        lastId = HislipMessage.FirstId - 2;
                        await SendAsync(client, new(HislipType.DeviceClearAcknowledge), ct);
                        break;
                    case not (HislipType.Data or HislipType.DataEnd or HislipType.Trigger):
                        await SendAsync(client, Unknown(), ct);
                        break;
                }
            }

            await device.TalkAsync(client, ReplyAsync, ct);
        }

        async ValueTask ReplyAsync(ReadOnlyMemory<byte> data, bool end)
        {
            do
            {
                var piece = data[..Math.Min(data.Length, session.PayloadLimit)];
                data = data[piece.Length..];
                await SendAsync(client, new(end && data.IsEmpty ? HislipType.DataEnd : HislipType.Data, 0, lastId, piece), ct);
            }
            while (!data.IsEmpty);
        }
    }

    async Task ServeAsync(TcpChannel client, CancellationToken ct)
    {
        try
        {
            var first = await HislipMessage.ReceiveAsync(client, Deadline.Never, ct);
            await (first.Type switch
            {
                HislipType.Initialize => OpenSessionAsync(client, Encoding.Latin1.GetString(first.Payload.Span), ct),
                HislipType.AsyncInitialize when sessions.TryGetValue((ushort)first.Parameter, out var session) && session.Control is null =>
                    ServeControlAsync(client, session, ct),
                _ => SendAsync(client, Fatal(BadOpening, "Invalid initialization sequence"), ct).AsTask(),
            });
        }
        catch (TransportException e) when (e.Fault == TransportFault.Protocol)
        {
            await SendAsync(client, Fatal(BadHeader, e.Message), ct);
        }
    }

    async Task OpenSessionAsync(TcpChannel client, string name, CancellationToken ct)
    {
        var connect = devices.Where((_, index) => name.Equals(DeviceName(index), StringComparison.OrdinalIgnoreCase)).FirstOrDefault();
        if (connect is null)
        {
            await SendAsync(client, Fatal(BadOpening, $"No such device: {WireText.Escape(name)}"), ct);
            return;
        }

        await using var device = await ServedDevice.OpenAsync(connect, ct);
        var id = (ushort)Interlocked.Increment(ref lastSession);
        var session = new Session();
        sessions[id] = session;
        try
        {
            await SendAsync(client, new(HislipType.InitializeResponse, 0, HislipMessage.Version | id), ct);
            await ServeDataAsync(client, session, device, ct);
        }
        finally
        {
            sessions.TryRemove(id, out _);
            session.Control?.Dispose();
        }
    }

    sealed class Session
    {
        public TcpChannel? Control { get; set; }

        public bool IsClearing { get; set; }

        public int PayloadLimit { get; set; } = TcpChannel.LongestMessage;
    }
}
