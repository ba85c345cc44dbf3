namespace Bench.Visa;

/// <summary>The vendor's VISA, by either route. Its calls cannot be cancelled, so each runs on a thread that can be left behind.</summary>
/// <param name="open">Opens a session, given a timeout in milliseconds.</param>
/// <param name="serial">How to set the port, if the resource proves to be a serial one.</param>
sealed class VendorTransport(Func<int, IVendorSession> open, SerialSettings serial) : ITransport
{
    const int ReadSize = 16 * 1024;

    // A GPIB card has only these timeouts, and takes the next one up.
    static readonly int[] GpibStepsMs = [1, 3, 10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000];

    // The first opening loads the vendor's libraries, which can take longer than any instrument's timeout.
    static readonly TimeSpan LoadingTime = TimeSpan.FromSeconds(20);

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
        var bytes = message.ToArray();
        var deadline = new Deadline(timeout);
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
            var (data, end) = await CallAsync(session => Read(session, deadline), deadline, ct);
            reply.Set(data, end);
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

    // VISA ends a read at one terminator only, so where there is no END the bytes are taken singly, up to any control character.
    // There VISA also reports END when the bytes merely pause, which would pass off half a reply as a whole one.
    static (byte[] Data, bool End) Read(IVendorSession session, Deadline deadline)
    {
        if (!IsSerial(session) && !session.Name.EndsWith("SOCKET", StringComparison.OrdinalIgnoreCase))
        {
            return session.Read(ReadSize);
        }

        var line = new List<byte>();
        while (session.Read(1).Data is [var next])
        {
            line.Add(next);
            if (next < ' ' || line.Count == ReadSize || deadline.HasPassed)
            {
                break;
            }

            session.SetTimeout(deadline.Milliseconds);
        }

        return ([.. line], false);
    }

    static bool IsSerial(IVendorSession session) => session.Name.StartsWith("ASRL", StringComparison.OrdinalIgnoreCase);

    /// <summary>How long a call may take before VISA counts as hung. VISA's timeout is only a minimum.</summary>
    static TimeSpan LimitOf(IVendorSession? session, Deadline deadline)
    {
        if (session is null)
        {
            return deadline.WithGrace().Remaining + LoadingTime;
        }

        var isGpib = session.Name.StartsWith("GPIB", StringComparison.OrdinalIgnoreCase);
        var stepMs = isGpib ? GpibStepsMs.FirstOrDefault(step => step >= deadline.Milliseconds) : 0;
        return (stepMs > 0 ? new Deadline(TimeSpan.FromMilliseconds(stepMs)) : deadline).WithGrace().Remaining;
    }

    async Task<T> CallAsync<T>(Func<IVendorSession, T> call, Deadline deadline, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        var current = connection ?? throw Faults.NotOpen();
        var limit = LimitOf(current.Session, deadline);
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
            if (IsSerial(session))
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
    }
}
