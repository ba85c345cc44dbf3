namespace Bench.Streams;

/// <summary>Sends the software signal somewhere. The software modulator, echo simulator and noise share one of these.</summary>
abstract class Transmitter(ulong seed) : IAsyncDisposable
{
    ChannelState state = ChannelState.Off;
    int signalsMade;

    /// <summary>The signal, once a mode has been set.</summary>
    public SoftwareSignal? Signal { get; private set; }

    public ChannelState State
    {
        get => state;
        set
        {
            state = value;
            Signal?.Change(value);
        }
    }

    public abstract Converter Converter { get; }

    /// <summary>Whether samples go out only when they are asked for, and the receiver sets the pace.</summary>
    public abstract bool IsPaced { get; }

    /// <summary>How often the stream of samples has broken, by a fault of ours.</summary>
    public virtual int Underflows => 0;

    /// <summary>
    /// Whether the receiver's gates follow the packets' numbers, and so repeat themselves after an underflow. For any other receiver an
    /// underflow is a disturbance.
    /// </summary>
    public bool PacketsAreTracked { get; set; }

    /// <summary>The underflows that no gate has dealt with.</summary>
    public virtual int Disturbances => 0;

    /// <summary>Whether the signal's level in dBm means anything here.</summary>
    public virtual bool HasLevel => false;

    /// <summary>Reaches the output, and says what it is. Nothing is sent.</summary>
    public abstract string Identify();

    /// <summary>Throws if this output cannot make the signal. Opens nothing.</summary>
    public virtual void Check(Signal signal)
    {
    }

    /// <summary>Sets the signal up, with the output off. While the mode stays the same, the stream runs on unbroken.</summary>
    public virtual Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        State = State with { IsOn = false };
        if (Signal?.Mode != signal.Mode)
        {
            Signal = new(signal.Mode, Seeds.Derive(seed, signalsMade++));
            Signal.Change(State);
        }

        return Task.CompletedTask;
    }

    public virtual void SetOutput(bool on) => State = State with { IsOn = on };

    public virtual void SetLevel(Dbm level)
    {
    }

    /// <summary>Waits until a change has reached the output's socket.</summary>
    public virtual Task SettleAsync(CancellationToken ct) => Task.CompletedTask;

    /// <summary>Lets about so much of the signal go out.</summary>
    /// <exception cref="InstrumentException">The output has failed.</exception>
    public abstract Task TransmitAsync(TimeSpan time, CancellationToken ct);

    /// <exception cref="InstrumentException">The output has failed.</exception>
    public abstract void ThrowIfFailed();

    /// <summary>Stops sending.</summary>
    public virtual Task StopAsync(CancellationToken ct)
    {
        SetOutput(false);
        return Task.CompletedTask;
    }

    public virtual ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
