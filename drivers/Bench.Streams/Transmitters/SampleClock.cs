namespace Bench.Streams;

/// <summary>The clock of a rack whose receiver is a program: the count of the samples sent. Waiting on it sends samples.</summary>
sealed class SampleClock : TimeProvider
{
    readonly VirtualClock elapsed = new();

    /// <summary>Sends so much of the signal. Until there is one, time passes with nothing sent.</summary>
    public Func<TimeSpan, CancellationToken, Task>? Send { get; set; }

    public override long TimestampFrequency => elapsed.TimestampFrequency;

    public override long GetTimestamp() => elapsed.GetTimestamp();

    public override DateTimeOffset GetUtcNow() => elapsed.GetUtcNow();

    public void Advance(TimeSpan time) => elapsed.Advance(time);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        Send is { } send && dueTime != Timeout.InfiniteTimeSpan
            ? new SendingTimer(ct => send(dueTime, ct), () => callback(state))
            : elapsed.CreateTimer(callback, state, dueTime, period);

    sealed class SendingTimer : ITimer
    {
        readonly CancellationTokenSource cancelled = new();

        public SendingTimer(Func<CancellationToken, Task> send, Action onElapsed) => _ = RunAsync(send, onElapsed);

        public bool Change(TimeSpan dueTime, TimeSpan period) => false;

        public void Dispose() => cancelled.Cancel();

        public ValueTask DisposeAsync() => new(cancelled.CancelAsync());

        async Task RunAsync(Func<CancellationToken, Task> send, Action onElapsed)
        {
            // A timer cannot fail. The program keeps its failure, and the next call to a driver throws it.
            await Task.Run(() => send(cancelled.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!cancelled.IsCancellationRequested)
            {
                onElapsed();
            }
        }
    }
}
