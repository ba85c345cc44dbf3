namespace Bench.Core;

/// <summary>Makes the DVB-T signal.</summary>
public interface IModulator : IInstrument
{
    /// <summary>Throws if the instrument cannot make this signal. Sends nothing.</summary>
    void Check(Signal signal);

    /// <summary>Sets the signal up, and leaves RF off.</summary>
    Task ConfigureAsync(Signal signal, CancellationToken ct);

    /// <summary>Switches RF on or off.</summary>
    Task SetOutputAsync(bool on, CancellationToken ct);

    /// <summary>Whether the signal's level reaches the receiver. It does not where a program is handed the samples.</summary>
    bool CanChangeLevel => true;

    /// <summary>Changes to a signal that differs only in its level, and leaves RF on.</summary>
    async Task SetLevelAsync(Signal signal, CancellationToken ct)
    {
        await ConfigureAsync(signal, ct);
        await SetOutputAsync(true, ct);
    }
}

/// <summary>The level that an echo simulator keeps constant as echoes are added.</summary>
public enum HeldLevel
{
    /// <summary>The direct path's, so the attenuator shows END_direct.</summary>
    Direct,

    /// <summary>The sum of all paths, so the attenuator shows END_total.</summary>
    Total,
}

/// <summary>The echoes that an echo simulator can make.</summary>
/// <param name="MostEchoes">Its paths, less the direct one.</param>
/// <param name="WeakestLevel">The lowest level of an echo, such as −50 dB.</param>
/// <param name="LevelStep">The smallest change of level.</param>
public sealed record EchoRange(int MostEchoes, Db WeakestLevel, Db LevelStep);

/// <summary>Adds echoes to the signal.</summary>
public interface IEchoSimulator : IInstrument
{
    /// <summary>What it can make.</summary>
    EchoRange Range { get; }

    /// <summary>The level that it keeps constant, or null if the meter must measure that.</summary>
    HeldLevel? Holds { get; }

    /// <summary>Throws if the instrument cannot make these echoes. Sends nothing.</summary>
    void Check(EchoProfile echoes);

    /// <summary>Sets the echoes, sending only what changes. With no echo it stays in circuit, with its direct path on.</summary>
    /// <returns>The echoes that the instrument actually set, in the same order and under the same name.</returns>
    Task<EchoProfile> ApplyAsync(EchoProfile echoes, CancellationToken ct);
}

/// <summary>Sets how much noise is added. More attenuation means less noise.</summary>
public interface INoiseAttenuator : IInstrument
{
    /// <summary>The settings that it has.</summary>
    AttenuationRange Range { get; }

    /// <summary>Sets one of the values in <see cref="Range"/>.</summary>
    Task SetAsync(Attenuation attenuation, CancellationToken ct);
}

/// <summary>What leaves a generator that has its own noise.</summary>
public enum NoisePath
{
    /// <summary>The signal alone.</summary>
    Off,

    /// <summary>The signal and the noise.</summary>
    Added,

    /// <summary>The noise alone.</summary>
    Alone,
}

/// <summary>A generator's own noise, which replaces a noise source and an attenuator. Its "attenuation" is the C/N.</summary>
public interface INoiseGenerator : INoiseAttenuator
{
    /// <summary>Makes the C/N refer to the signal's occupied bandwidth.</summary>
    Task ConfigureAsync(Signal signal, CancellationToken ct);

    /// <summary>Chooses what leaves the generator.</summary>
    Task SetPathAsync(NoisePath path, CancellationToken ct);

    /// <summary>
    /// For a signal that is made in software, whose C/N is known by construction: the noise that clipping and rounding add,
    /// relative to the direct path. Null for an instrument.
    /// </summary>
    Db? ConverterFloor => null;
}

/// <summary>Reads the power at the coupler.</summary>
public interface IPowerMeter : IInstrument
{
    /// <summary>The noise's bandwidth in Hz where the meter has no filter in front of it; null where it has one.</summary>
    double? NoiseBandwidthHz { get; }

    /// <summary>Sets the meter up for the signal's frequency.</summary>
    Task ConfigureAsync(Signal signal, CancellationToken ct);

    /// <summary>Takes a fresh reading. One at or below zero watts comes back as −200 dBm.</summary>
    Task<Dbm> ReadAsync(CancellationToken ct);

    /// <summary>Takes one fresh reading in watts. A zeroed sensor with no input reads near zero, with either sign.</summary>
    async Task<double> ReadWattsAsync(CancellationToken ct) => (await ReadAsync(ct)).ToMilliwatts() / 1e3;
}

/// <summary>What a receiver saw during one gate.</summary>
/// <param name="Ber">The BER after Viterbi, or null if the receiver was not locked.</param>
/// <param name="Errors">The bit errors, if the receiver truly counts them.</param>
/// <param name="Bits">The bits tested, if the receiver truly counts them.</param>
public readonly record struct BerSample(double? Ber, long? Errors = null, long? Bits = null)
{
    /// <summary>The receiver had no lock, whatever BER it showed.</summary>
    public static BerSample Unlocked => default;

    /// <summary>A sample from counts.</summary>
    public static BerSample Counted(long errors, long bits) => new((double)errors / bits, errors, bits);
}

/// <summary>The packets of one gate.</summary>
/// <param name="BadPackets">Those that were missing or wrong.</param>
/// <param name="Packets">Those that were sent; zero if the receiver was not locked.</param>
public readonly record struct PacketSample(long BadPackets, long Packets)
{
    /// <summary>The receiver had no lock.</summary>
    public static PacketSample Unlocked => default;
}

/// <summary>One window in which the picture was watched.</summary>
/// <param name="Watched">How long it lasted: up to the first failure, or the whole window.</param>
/// <param name="Failures">1 if it ended with a failure and 0 if it was clean; null if there was no picture at all.</param>
public readonly record struct FailureSample(TimeSpan Watched, int? Failures)
{
    /// <summary>There was no picture, or no lock, when the window was to begin.</summary>
    public static FailureSample NoPicture => default;

    /// <summary>A window with no failure.</summary>
    public static FailureSample Clean(TimeSpan window) => new(window, 0);

    /// <summary>A window that ended with a failure.</summary>
    public static FailureSample FailedAfter(TimeSpan watched) => new(watched, 1);
}

/// <summary>The error information that a receiver provides.</summary>
[Flags]
public enum ReceiverOutputs
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>The BER after Viterbi.</summary>
    Ber = 1,

    /// <summary>Its packets, or counts of them.</summary>
    Packets = 2,

    /// <summary>Its visible failures, from an operator, a counter or a script.</summary>
    Failures = 4,
}

/// <summary>The device under test.</summary>
public interface IReceiver : IInstrument
{
    /// <summary>What it gives. This is known before it is connected.</summary>
    ReceiverOutputs Outputs => ReceiverOutputs.Ber;

    /// <summary>The least time that it must be given to lock, where its driver knows that.</summary>
    TimeSpan? LockTime => null;

    /// <summary>The shortest gate that gives a fresh, independent sample: its averaging time, or zero if it counts.</summary>
    TimeSpan ShortestGate { get; }

    /// <summary>Tunes to the signal. Does not wait for lock.</summary>
    Task TuneAsync(Signal signal, CancellationToken ct);

    /// <summary>Asks once whether it is locked.</summary>
    Task<bool> IsLockedAsync(CancellationToken ct);

    /// <summary>Measures the BER over a gate, and checks the lock at its end. No two samples share any bits.</summary>
    /// <param name="gate">How long to count; at least <see cref="ShortestGate"/>.</param>
    /// <param name="afterChange">
    /// Whether nothing from before this call may count. If false, the rack is as it was during the last sample, which has just ended,
    /// so counting can continue from there without a break.
    /// </param>
    /// <param name="ct">Stops the wait.</param>
    Task<BerSample> MeasureAsync(TimeSpan gate, bool afterChange, CancellationToken ct);

    /// <summary>
    /// Counts packets over a gate, by the rules of <see cref="MeasureAsync"/>. It is called only if <see cref="Outputs"/> has packets.
    /// </summary>
    Task<PacketSample> CountPacketsAsync(TimeSpan gate, bool afterChange, CancellationToken ct) =>
        throw new NotSupportedException("This receiver gives no packets.");

    /// <summary>Watches the picture until its first failure. It is called only if <see cref="Outputs"/> has failures.</summary>
    /// <param name="wait">The time for the picture to return. Failures before this call, or during that time, do not count.</param>
    /// <param name="window">How long to watch after that, at the most.</param>
    /// <param name="ct">Stops the wait.</param>
    Task<FailureSample> WatchAsync(TimeSpan wait, TimeSpan window, CancellationToken ct) =>
        throw new NotSupportedException("This receiver shows no failures.");
}
