namespace Bench.Procedures;

/// <summary>Takes the receiver's readings. Lock comes first: without it, whatever the receiver shows means nothing.</summary>
internal sealed class ReceiverReader(SignalPath path, ReceiverLock receiverLock, Recorder recorder)
{
    public static readonly TimeSpan UsualPictureTime = TimeSpan.FromSeconds(2);

    TimeSpan pictureTime;
    bool lastWindowFailed;

    /// <summary>What is counted.</summary>
    public Criterion Criterion { get; set; } = Criterion.Ber;

    /// <summary>How long the receiver needs, after a lock or a change of the echoes, before its errors are steady.</summary>
    public TimeSpan SettlingTime { get; set; }

    /// <summary>Whether the instruments are checked after each reading, which costs time, or only after a search.</summary>
    public bool VerifiesEachReading { get; set; }

    IReceiver Receiver => path.Rack.Receiver;

    /// <summary>Takes and records one reading.</summary>
    /// <param name="gate">How long to count.</param>
    /// <param name="echoLevelDb">The level of the echo that the search turns, if it turns one.</param>
    /// <param name="ct">Stops the wait.</param>
    public async Task<Reading> ReadAsync(TimeSpan gate, double? echoLevelDb, CancellationToken ct) =>
        recorder.Add(await ReadUnrecordedAsync(gate, echoLevelDb, ct));

    /// <summary>Takes a reading for a check, which is no part of any search.</summary>
    public async Task<Reading> ReadUnrecordedAsync(TimeSpan gate, double? echoLevelDb, CancellationToken ct)
    {
        var knob = echoLevelDb is null ? Knob.Attenuation : Knob.EchoLevel;
        var counted = gate > Receiver.ShortestGate || Criterion.CountsFailures ? gate : Receiver.ShortestGate;
        var reading = VerifiesEachReading
            ? await path.ReadUndisturbedAsync(() => LockAndCountAsync(counted, knob, ct), ct)
            : await LockAndCountAsync(counted, knob, ct);
        return reading with { EchoLevelDb = echoLevelDb };
    }

    /// <summary>From now on, a window begins at least so long after a change or a failure.</summary>
    public void AllowForPicture(TimeSpan time) => pictureTime = time > pictureTime ? time : pictureTime;

    async Task<Reading> LockAndCountAsync(TimeSpan gate, Knob knob, CancellationToken ct)
    {
        var echoesHaveChanged = path.EchoesHaveChanged;
        var reading = await LockAndCountOnceAsync(gate, knob, ct);

        // A receiver can still show its old lock just after the echoes change, and drop it during the gate.
        if (reading is { Ratio: null } && echoesHaveChanged && !Receiver.Info.IsManual)
        {
            reading = await LockAndCountOnceAsync(gate, knob, ct);
        }

        return reading ?? Unlocked(gate);
    }

    /// <returns>Null if no lock came.</returns>
    async Task<Reading?> LockAndCountOnceAsync(TimeSpan gate, Knob knob, CancellationToken ct)
    {
        await path.PrepareForAsync(Receiver, ct);
        if (path.NeedsLock && !await receiverLock.AcquireAsync(knob, ct))
        {
            path.NeedsLock = true;
            return null;
        }

        if ((path.NeedsLock || path.EchoesHaveChanged) && SettlingTime > TimeSpan.Zero)
        {
            await path.ApplyManualSettingsAsync(ct);
            await Task.Delay(SettlingTime, path.Rack.Clock, ct);
        }

        var afterChange = path.HasChanged || path.NeedsLock;
        var reading = await path.Entries.ReadAsync(Receiver, () => CountAsync(gate, afterChange, ct)) with { TimeS = recorder.Now };
        path.HasChanged = path.EchoesHaveChanged = false;
        path.NeedsLock = reading.Ratio is null;
        return reading;
    }

    async Task<Reading> CountAsync(TimeSpan gate, bool afterChange, CancellationToken ct)
    {
        if (Criterion.Window is { } wholeWindow)
        {
            var usual = new[] { UsualPictureTime, wholeWindow / 10 }.Min();
            var wait = afterChange || lastWindowFailed ? new[] { usual, pictureTime }.Max() : TimeSpan.Zero;
            var window = await WindowReader.WatchAsync(path.Rack, wait, gate, ct);
            lastWindowFailed = window.Failures != 0;

            // A key can come in the window's first instant, and a failure in no time has no rate.
            var watchedS = Math.Max(window.Failures is null ? 0 : ErrorRate.LeastWindowS, window.Watched.TotalSeconds);
            return Unlocked(gate) with { GateS = watchedS, Failures = window.Failures };
        }

        if (Criterion.Kind == CriterionKind.Ber)
        {
            var bits = await Receiver.MeasureAsync(gate, afterChange, ct);
            return Unlocked(gate) with { Ber = bits.Ber, Errors = bits.Errors, Bits = bits.Bits };
        }

        var packets = await Receiver.CountPacketsAsync(gate, afterChange, ct);
        return packets.Packets > 0 ? Unlocked(gate) with { BadPackets = packets.BadPackets, Packets = packets.Packets } : Unlocked(gate);
    }

    Reading Unlocked(TimeSpan gate) => new(recorder.Now, path.AttenuationDb, Criterion.CountsFailures ? 0 : gate.TotalSeconds);
}
