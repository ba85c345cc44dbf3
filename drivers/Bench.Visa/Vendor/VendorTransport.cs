namespace Bench.Visa;

/// <summary>The vendor's VISA, by either route. Its calls cannot be cancelled, so each runs on a thread that can be left behind.</summary>
/// <param name="open">Opens a session, given a timeout in milliseconds.</param>
/// <param name="serial">How to set the port, if the resource proves to be a serial one.</param>
sealed class VendorTransport(Func<int, IVendorSession> open, SerialSettings serial) : ITransport
{
    const int ReadSize = 16 * 1024;

    readonly PendingReply reply = new();
    Connection? connection;

    public async ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        await DisposeAsync();
        connection = new();
        await CallAsync(_ => true, new(timeout), ct);
    }

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        var (bytes, deadline) = (message.ToArray(), new Deadline(timeout));
        if (!await CallAsync(session => session.Write(bytes), deadline, ct))
        {
            throw deadline.NotTaken();
        }
    }

    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        var deadline = new Deadline(timeout);
        if (!reply.Any)
        {
            var (data, end) = await CallAsync(session => session.Read(ReadSize), deadline, ct);
            reply.Set(data, end && connection!.HasEnd);
        }

        return reply.Any ? reply.Take(buffer) : throw deadline.NoReply();
    }

    public async ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct)
    {
        reply.Clear();
        await CallAsync(
            session =>
            {
                session.Clear();
                return true;
            },
            new(timeout),
            ct);
    }

    public async ValueTask DisposeAsync()
    {
        var session = connection?.Session;
        connection = null;
        reply.Clear();
        if (session is not null)
        {
            await Task.Run(session.Dispose).WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    async Task<T> CallAsync<T>(Func<IVendorSession, T> call, Deadline deadline, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        var current = connection ?? throw Faults.NotOpen();

        // The first opening loads the vendor's libraries, which can take longer than any instrument's timeout.
        var limit = deadline.WithGrace().Remaining + (current.Session is null ? TimeSpan.FromSeconds(20) : TimeSpan.Zero);
        var work = Task.Factory.StartNew(
            () =>
            {
                var session = current.Session ?? Connect(current, deadline.Milliseconds);
                session.SetTimeout(deadline.Milliseconds);
                return call(session);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        try
        {
            return await work.WaitAsync(limit, ct);
        }
        catch (Exception e) when (e is TimeoutException or OperationCanceledException)
        {
            // The next operation may be the one that makes the instrument safe, so it gets a session of its own.
            connection = new();
            _ = work.ContinueWith(_ => current.Session?.Dispose(), TaskScheduler.Default);
            ct.ThrowIfCancellationRequested();
            throw deadline.Missed("the vendor's VISA did not return");
        }
    }

    IVendorSession Connect(Connection target, int timeoutMs)
    {
        var session = open(timeoutMs);
        try
        {
            var name = session.Name;
            var isSerial = name.StartsWith("ASRL", StringComparison.OrdinalIgnoreCase);

            // On these, VISA reports END when the bytes merely pause, which would pass off half a reply as a whole one.
            target.HasEnd = !isSerial && !name.EndsWith("SOCKET", StringComparison.OrdinalIgnoreCase);
            if (!target.HasEnd)
            {
                session.EndReadsAtLineFeed();
            }

            if (isSerial)
            {
                session.SetSerial(serial);
            }

            return target.Session = session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    sealed class Connection
    {
        public IVendorSession? Session { get; set; }

        public bool HasEnd { get; set; }
    }
}
