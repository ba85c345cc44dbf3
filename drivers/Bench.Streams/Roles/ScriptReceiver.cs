namespace Bench.Streams;

/// <summary>A receiver whose picture is watched by a lab's own script: the driver <c>program</c> with <c>Prints: failures</c>.</summary>
sealed class ScriptReceiver : Driver, IReceiver
{
    const int LooksInWindow = 60;

    static readonly TimeSpan ShortestInterval = TimeSpan.FromMilliseconds(20);
    static readonly TimeSpan LeastWatched = TimeSpan.FromMilliseconds(1);

    // A script prints at least once a second while there is no picture.
    static readonly TimeSpan SteadyTime = TimeSpan.FromSeconds(1.5);

    // A script that is still opening its camera is as silent as one that sees a good picture.
    static readonly TimeSpan UsualStartTime = TimeSpan.FromSeconds(5);

    readonly ProgramFeed script;
    readonly Transmitter? transmitter;
    readonly FailureLines lines;

    public ScriptReceiver(InstrumentSettings settings, RackServices services, ProgramFeed script, Transmitter? transmitter)
        : base(script.Who, settings, services)
    {
        this.script = script;
        this.transmitter = transmitter;
        lines = new(services.Clock);
        script.TextHandler = lines.Take;
    }

    public ReceiverOutputs Outputs => ReceiverOutputs.Failures;

    public TimeSpan ShortestGate => TimeSpan.Zero;

    bool TakesSamples => transmitter is { IsPaced: true };

    public override Task IdentifyAsync(CancellationToken ct)
    {
        Info = Info with { Identity = script.Identify() };
        return Task.CompletedTask;
    }

    public async Task TuneAsync(Signal signal, CancellationToken ct)
    {
        CheckFrequency(signal);
        if (TakesSamples && transmitter!.State.IsOn && !lines.HasNoneInLast(SteadyTime))
        {
            // A software receiver that has lost its lock may never find it again.
            await script.DisposeAsync();
        }

        var starts = script.Starts;
        await script.StartAsync(signal, ct);
        if (script.Starts != starts && !TakesSamples)
        {
            await WaitAsync(Settings.LockTime ?? UsualStartTime, ct);
            await VerifyAsync(ct);
        }
    }

    public async Task<bool> IsLockedAsync(CancellationToken ct)
    {
        await VerifyAsync(ct);
        return lines.HasNoneInLast(SteadyTime);
    }

    public async Task<FailureSample> WatchAsync(TimeSpan wait, TimeSpan window, CancellationToken ct)
    {
        await WaitAsync(wait + (Settings.Latency ?? TimeSpan.Zero), ct);
        var interval = new[] { window / LooksInWindow, ShortestInterval }.Max();
        var start = lines.BeginWindow();
        while (true)
        {
            var left = window - Services.Clock.GetElapsedTime(start);
            await VerifyAsync(ct);
            if (lines.FirstAfter(start) is { } watched && watched <= window)
            {
                return FailureSample.FailedAfter(watched > LeastWatched ? watched : LeastWatched);
            }

            if (left <= TimeSpan.Zero)
            {
                return FailureSample.Clean(window);
            }

            await WaitAsync(TimeSpan.FromTicks(Math.Clamp(left.Ticks, LeastWatched.Ticks, interval.Ticks)), ct);
        }
    }

    public Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct) =>
        throw Fault(null, "the script reports failures, and no BER", "Use --criterion clean:30s.");

    public override async Task VerifyAsync(CancellationToken ct)
    {
        await script.ThrowIfEndedAsync(ct);
        transmitter?.ThrowIfFailed();
    }
}
