using System.Diagnostics;
using System.Net;

namespace Bench.Streams;

/// <summary>Packets in the body of an HTTP reply, as a network tuner sends them. A stream that ends is asked for again.</summary>
sealed class HttpFeed(InstrumentId who, string url, TimeSpan timeout) : PacketFeed(who)
{
    static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    (string Url, CancellationTokenSource Stop, Task Reading)? running;

    public override bool Tunes => url.Contains("{hz}", StringComparison.Ordinal);

    public override string Identify() => "a transport stream by HTTP";

    public override async Task StartAsync(Signal signal, CancellationToken ct)
    {
        var wanted = Fill(url, signal);
        if (running?.Url != wanted || HasReportedFailure)
        {
            await DisposeAsync();
            ForgetFailure();
            var stop = new CancellationTokenSource();
            running = (wanted, stop, Task.Run(() => KeepReadingAsync(wanted, stop.Token), stop.Token));
        }
    }

    public override async ValueTask DisposeAsync()
    {
        if (running is var (_, stop, reading))
        {
            running = null;
            await stop.CancelAsync();
            await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            stop.Dispose();
        }
    }

    async Task KeepReadingAsync(string from, CancellationToken stop)
    {
        // A tuner is on the bench, so no proxy lies between. Bench goes only where the settings say.
        var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, ConnectTimeout = timeout };
        using var client = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        long? lastAnswer = null;
        while (true)
        {
            try
            {
                using var reply = await client.GetAsync(from, HttpCompletionOption.ResponseHeadersRead, stop);
                if (reply.IsSuccessStatusCode)
                {
                    await ReadAsync(reply, stop);
                }
                else if (reply.StatusCode != HttpStatusCode.ServiceUnavailable)
                {
                    // A tuner that has no signal answers 503, and that is only a lack of lock.
                    Fail(
                        $"the receiver answers with the HTTP status {Numbers.Format((int)reply.StatusCode)}",
                        "Check Rack:Receiver:Resource.");
                    return;
                }

                lastAnswer = Stopwatch.GetTimestamp();
            }
            catch (Exception error) when (error is HttpRequestException or OperationCanceledException && !stop.IsCancellationRequested)
            {
                if (lastAnswer is not { } then || Stopwatch.GetElapsedTime(then) > timeout)
                {
                    Fail($"the receiver cannot be reached: {error.Message}", "Check that it is on, and check Rack:Receiver:Resource.");
                    return;
                }
            }

            await Task.Delay(Pause, stop);
        }
    }

    async Task ReadAsync(HttpResponseMessage reply, CancellationToken stop)
    {
        var buffer = new byte[64 * 1024];
        try
        {
            await using var body = await reply.Content.ReadAsStreamAsync(stop);
            while (await body.ReadAsync(buffer, stop) is > 0 and var count)
            {
                Framer.Push(buffer.AsSpan(0, count));
            }
        }
        catch (IOException)
        {
            // A connection that breaks and one that ends are the same to the count.
        }
        finally
        {
            NoteLoss();
        }
    }
}
