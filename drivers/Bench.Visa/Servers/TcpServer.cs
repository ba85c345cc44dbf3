using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Bench.Core;

namespace Bench.Visa;

/// <summary>Listens on a port, and serves each connection until it ends or the server is disposed.</summary>
sealed class TcpServer : IAsyncDisposable
{
    readonly TcpListener listener;
    readonly Func<TcpChannel, CancellationToken, Task> serve;
    readonly CancellationTokenSource stop = new();
    readonly ConcurrentDictionary<Task, bool> connections = [];
    readonly Task accepting;

    /// <summary>Starts to listen. Port 0 takes a free one.</summary>
    /// <exception cref="InputException">The address or the port is not available.</exception>
    public TcpServer(IPEndPoint at, Func<TcpChannel, CancellationToken, Task> serve)
    {
        this.serve = serve;
        try
        {
            listener = new(at);
            listener.Start();
        }
        catch (SocketException e)
        {
            listener?.Dispose();
            throw new InputException(
                $"Cannot listen on {at}: {e.Message}.",
                "Give an address of this computer and a free port. A port below 1024 may need an administrator.",
                e);
        }

        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        accepting = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    /// <summary>Ends every connection. A fault in the server's own code or in a device is thrown here.</summary>
    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await accepting;
        listener.Dispose();
        await Task.WhenAll(connections.Keys);
    }

    async Task AcceptAsync()
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                var socket = await listener.AcceptSocketAsync(stop.Token);
                var connection = Task.Run(() => ServeAsync(socket));
                connections[connection] = true;
                _ = connection.ContinueWith(
                    ended => connections.TryRemove(ended, out _),
                    CancellationToken.None,
                    TaskContinuationOptions.OnlyOnRanToCompletion,
                    TaskScheduler.Default);
            }
            catch (Exception e) when (e is OperationCanceledException or SocketException)
            {
                // The server is stopping, or a client left before it was accepted.
            }
        }
    }

    async Task ServeAsync(Socket socket)
    {
        using var owned = socket;
        try
        {
            using var channel = new TcpChannel(socket);
            await serve(channel, stop.Token);
        }
        catch (Exception e) when (e is TransportException or OperationCanceledException or SocketException)
        {
            // The client left or broke the protocol, or the device dropped the connection. Each ends this connection alone.
        }
    }
}
