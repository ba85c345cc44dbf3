using static System.FormattableString;

namespace Bench.Streams;

/// <summary>Where a receiver's transport stream comes from. It is read all the time, in the background.</summary>
abstract class PacketFeed : IAsyncDisposable
{
    /// <summary>How long a program, a server or an SDR may stand still. Starting a program on a busy computer takes seconds.</summary>
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(15);

    volatile InstrumentException? failure;
    int losses;

    protected PacketFeed(InstrumentId who)
    {
        Who = who;
        Framer = new(packet => Handler?.Invoke(packet));
    }

    public InstrumentId Who { get; }

    public PacketFramer Framer { get; }

    /// <summary>Takes each packet, on the reading thread.</summary>
    public PacketHandler? Handler { get; set; }

    /// <summary>How often bytes were lost on our side of the receiver.</summary>
    public virtual int Losses => Volatile.Read(ref losses);

    /// <summary>Whether starting the feed also brings the receiver to the signal.</summary>
    public virtual bool Tunes => true;

    /// <summary>Whether its failure has been thrown. A run then sets up afresh, and the feed may start again.</summary>
    public bool HasReportedFailure { get; private set; }

    /// <summary>Checks what can be checked with nothing started, and says what the receiver is.</summary>
    public abstract string Identify();

    /// <summary>Starts reading. A second call for the same signal does nothing.</summary>
    public abstract Task StartAsync(Signal signal, CancellationToken ct);

    public abstract ValueTask DisposeAsync();

    public void ThrowIfFailed()
    {
        if (failure is { } error)
        {
            HasReportedFailure = true;
            throw error;
        }
    }

    public InstrumentException Fault(string cause, string remedy) => new(Who, null, cause, remedy);

    /// <summary>Replaces <c>{mode}</c> and <c>{hz}</c>.</summary>
    protected static string Fill(string text, Signal signal) => text
        .Replace("{mode}", signal.Mode.ToString(), StringComparison.Ordinal)
        .Replace("{hz}", Invariant($"{signal.FrequencyMHz * 1e6:0}"), StringComparison.Ordinal);

    /// <summary>Keeps the first failure for <see cref="ThrowIfFailed"/>.</summary>
    protected void Fail(string cause, string remedy) => failure ??= Fault(cause, remedy);

    protected void ForgetFailure()
    {
        failure = null;
        HasReportedFailure = false;
    }

    /// <summary>Call it on the reading thread, before the bytes that follow the loss.</summary>
    protected void NoteLoss()
    {
        Interlocked.Increment(ref losses);
        Framer.Restart();
    }

    /// <summary>Runs a loop that blocks. The thread pool could keep it waiting until a buffer overflowed.</summary>
    protected static Task OnOwnThread(Action loop) =>
        Task.Factory.StartNew(loop, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
