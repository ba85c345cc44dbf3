using System.Net;
using System.Text;
using Bench.Visa;

namespace Bench.Doubles;

/// <summary>Text in and out of a transport, with a timeout that only a broken one reaches.</summary>
static class Talk
{
    public static TimeSpan Patience => TimeSpan.FromSeconds(30);

    public static IPEndPoint FreePort => new(IPAddress.Loopback, 0);

    public static CancellationToken Ct => TestContext.Current.CancellationToken;

    public static ITransport To(FormattableString resource, VisaSettings? visa = null, SerialSettings? serial = null) =>
        Transports.Create(ResourceName.Parse(FormattableString.Invariant(resource)), visa ?? new(), serial ?? new());

    public static async Task<ITransport> OpenedAsync(this ITransport transport)
    {
        await transport.OpenAsync(Patience, Ct);
        return transport;
    }

    public static async Task SendAsync(this ITransport transport, string text) =>
        await transport.WriteAsync(Encoding.Latin1.GetBytes(text), Patience, Ct);

    public static async Task<(string Text, bool End)> PieceAsync(this ITransport transport, int size = 4096, TimeSpan? timeout = null)
    {
        var buffer = new byte[size];
        var received = await transport.ReadAsync(buffer, timeout ?? Patience, Ct);
        Assert.True(received.Count > 0 || received.End);
        return (Encoding.Latin1.GetString(buffer, 0, received.Count), received.End);
    }

    public static async Task<(string Text, bool End)> ReplyAsync(this ITransport transport, int size = 4096)
    {
        var (text, end) = ("", false);
        while (!end && !text.EndsWith('\n'))
        {
            (var piece, end) = await transport.PieceAsync(size);
            text += piece;
        }

        return (text, end);
    }

    public static async Task<string> QueryAsync(this ITransport transport, string query)
    {
        await transport.SendAsync(query + "\n");
        return (await transport.ReplyAsync()).Text;
    }

    public static async Task<TransportException> FailsAsync(TransportFault fault, Func<Task> action)
    {
        var failure = await Assert.ThrowsAsync<TransportException>(action);
        Assert.Equal(fault, failure.Fault);
        Assert.NotEmpty(failure.Remedy);
        return failure;
    }
}
