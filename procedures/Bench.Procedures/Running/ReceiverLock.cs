namespace Bench.Procedures;

/// <summary>Brings the receiver into lock, and learns how long that takes and whether it must be tuned again.</summary>
internal sealed class ReceiverLock(SignalPath path, Recorder recorder, TimeSpan givenTimeout)
{
    const int MostFruitlessQuietTries = 2;

    static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);
    static readonly TimeSpan LeastLongWait = TimeSpan.FromSeconds(30);
    static readonly TimeSpan LongestDropOut = TimeSpan.FromMilliseconds(500);
    static readonly TimeSpan AcquisitionTime = TimeSpan.FromSeconds(5);

    TimeSpan slowestLock;
    bool needsTuning;
    bool needsQuietSignal;
    int fruitlessQuietTries;
    bool cannotLock;

    /// <summary>The time that an ordinary wait allows: the setting, or more once the receiver has been seen to need it.</summary>
    public TimeSpan Timeout => new[] { givenTimeout, Receiver.LockTime ?? default, 1.5 * slowestLock }.Max();

    IReceiver Receiver => path.Rack.Receiver;

    /// <summary>An operator answers only after looking for a while, so one question is a whole wait.</summary>
    bool IsOperator => Receiver.Info.IsManual;

    /// <summary>Forgets what was found for the last search's echoes.</summary>
    public void BeginSearch()
    {
        fruitlessQuietTries = 0;
        cannotLock = false;
    }

    /// <summary>
    /// Waits for lock at the present setting. If none comes, the receiver is given the cleanest signal that these echoes allow:
    /// many keep a lock at the threshold that they cannot gain there, and only there does a long wait prove anything.
    /// </summary>
    public async Task<bool> AcquireAsync(Knob knob, CancellationToken ct)
    {
        if (cannotLock || IsOperator)
        {
            return IsOperator || await Receiver.IsLockedAsync(ct);
        }

        if (await WaitAsync(ct))
        {
            return true;
        }

        if (!needsQuietSignal && fruitlessQuietTries == MostFruitlessQuietTries)
        {
            return false;
        }

        var attenuationDb = path.AttenuationDb;
        var echoes = path.Echoes;
        await path.SetLeastNoiseAsync(ct);
        if (knob == Knob.EchoLevel)
        {
            await path.SetEchoesAsync(echoes.WithLastLevel(path.Rack.EchoSimulator.Range.WeakestLevel), ct);
        }

        cannotLock = !await WaitAsync(ct) && !await WaitLongAsync(ct);
        await path.SetEchoesAsync(echoes, ct);
        await path.SetAttenuationAsync(attenuationDb, ct);
        var keepsLock = !cannotLock && await PollAsync(knob == Knob.EchoLevel ? Timeout : TimeSpan.Zero, ct) is not null;
        needsQuietSignal |= keepsLock;
        fruitlessQuietTries += keepsLock ? 0 : 1;
        return keepsLock;
    }

    /// <summary>Tunes again, and waits many times as long as a lock has ever taken. A finding of no lock rests on this.</summary>
    public async Task<bool> WaitLongAsync(CancellationToken ct)
    {
        var ordinary = Timeout;
        await path.PrepareForAsync(Receiver, ct);
        await path.TuneAsync(ct);
        var taken = await PollAsync(new[] { LeastLongWait, 3 * ordinary, 10 * slowestLock }.Max(), ct);
        needsTuning |= taken < ordinary;
        return taken is not null;
    }

    /// <summary>
    /// Makes the next reading rest on a fresh lock. Some receivers ride through a short break in the signal,
    /// so the echoes are also switched off and on, and the receiver is tuned again.
    /// </summary>
    public async Task BreakAsync(CancellationToken ct)
    {
        var echoes = path.Echoes;
        await path.SetOutputAsync(false, ct);
        await path.SetEchoesAsync(EchoProfile.None, ct);
        await path.ApplyManualSettingsAsync(ct);
        await path.SetEchoesAsync(echoes, ct);
        for (var polls = LongestDropOut / Poll; !IsOperator && polls > 0 && await Receiver.IsLockedAsync(ct); polls--)
        {
            await Task.Delay(Poll, path.Rack.Clock, ct);
        }

        await path.SetOutputAsync(true, ct);
        await path.PrepareForAsync(Receiver, ct);
        await path.TuneAsync(ct);
    }

    /// <summary>Takes the signal away for 5 s, and gives the receiver 5 s to find it again.</summary>
    public async Task<bool> ReacquiresAsync(CancellationToken ct)
    {
        await path.SetOutputAsync(false, ct);
        await path.ApplyManualSettingsAsync(ct);
        await Task.Delay(AcquisitionTime, path.Rack.Clock, ct);
        await path.SetOutputAsync(true, ct);
        await path.PrepareForAsync(Receiver, ct);
        var startS = recorder.Now;
        return await PollAsync(AcquisitionTime, ct) is not null && (IsOperator || recorder.Now - startS <= AcquisitionTime.TotalSeconds);
    }

    /// <summary>Waits the ordinary time for lock at the present setting.</summary>
    public async Task<bool> WaitAsync(CancellationToken ct)
    {
        await path.PrepareForAsync(Receiver, ct);
        if (needsTuning && !await Receiver.IsLockedAsync(ct))
        {
            await path.TuneAsync(ct);
        }

        return await PollAsync(Timeout, ct) is not null;
    }

    /// <returns>How long the lock took, or null if none came.</returns>
    async Task<TimeSpan?> PollAsync(TimeSpan timeout, CancellationToken ct)
    {
        await path.PrepareForAsync(Receiver, ct);

        // Counting the polls lets a replay make the same ones. The clock is only for a receiver that is slow to answer.
        var startS = recorder.Now;
        var waited = TimeSpan.Zero;
        while (!await Receiver.IsLockedAsync(ct))
        {
            if (IsOperator || waited >= timeout || recorder.Now - startS > 2 * timeout.TotalSeconds)
            {
                return null;
            }

            var pause = waited < 100 * Poll ? Poll : 5 * Poll;
            await Task.Delay(pause, path.Rack.Clock, ct);
            waited += pause;
        }

        slowestLock = waited > slowestLock ? waited : slowestLock;
        return waited;
    }
}
