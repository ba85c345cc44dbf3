using System.ComponentModel.DataAnnotations;

namespace Bench.Simulation;

// The ways in which the receiver can be less than ideal. Each is off by default.
public sealed partial record SimulatorSettings
{
    /// <summary>The variance of a count of bad packets over its mean.</summary>
    [Range(1, 1000.0)]
    public double PacketBurstiness { get; init; } = 3;

    /// <summary>A BER that is added while there are echoes, however little noise there is.</summary>
    [Range(0, 0.5)]
    public double BerFloor { get; init; }

    /// <summary>The highest BER that the receiver reports.</summary>
    [Range(1e-6, 0.5)]
    public double BerCeiling { get; init; } = 0.5;

    /// <summary>How far below the threshold the reported BER starts to fall again, because ruined packets are left out of it.</summary>
    [Range(0, 10.0)]
    public double? BerFallsBelowDb { get; init; }

    /// <summary>Whether the receiver reports the BER before the Viterbi decoder.</summary>
    public bool BerBeforeViterbi { get; init; }

    /// <summary>Whether <c>BER?</c> gives the mean since the receiver was last tuned.</summary>
    public bool BerSinceTuning { get; init; }

    /// <summary>The rack time at which the BER freezes, with lock shown, until the receiver is tuned again.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "30.00:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? BerFreezesAt { get; init; }

    /// <summary>The BER that is reported while it is frozen.</summary>
    [Range(0, 0.5)]
    public double FrozenBer { get; init; } = 5e-4;

    /// <summary>How long the receiver takes to lock while there are echoes; by default <see cref="LockTime"/>.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:10:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? EchoLockTime { get; init; }

    /// <summary>Whether a lost lock comes back only after the receiver is tuned again.</summary>
    public bool RelocksOnlyWhenTuned { get; init; }

    /// <summary>The level of the strongest echo above which the receiver cannot lock, however good the BER would be.</summary>
    [Range(-50, 0.0)]
    public double? SyncBreaksAboveDb { get; init; }

    /// <summary>The standard deviation, from lock to lock, of the C/N that the receiver needs.</summary>
    [Range(0, 3.0)]
    public double LockSpreadDb { get; init; }

    /// <summary>How much more C/N the receiver needs in the worse of two FFT windows, which it takes by turns with echoes.</summary>
    [Range(0, 3.0)]
    public double SecondWindowDb { get; init; }

    /// <summary>How much more C/N the receiver needs just after the paths change.</summary>
    [Range(0, 10.0)]
    public double UnsettledDb { get; init; }

    /// <summary>The time constant with which <see cref="UnsettledDb"/> dies away.</summary>
    [Range(typeof(TimeSpan), "00:00:00.1", "01:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan UnsettledTime { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>The receiver's own noise in 7.61 MHz, which the meter cannot see. <see cref="CnRefDb"/> does not include it.</summary>
    [Range(-150, 0.0)]
    public double? ReceiverNoiseDbm { get; init; }

    /// <summary>How long the receiver takes to lock to a channel.</summary>
    internal TimeSpan LockTimeFor(ChannelState? channel) => channel is { HasEchoes: true } ? EchoLockTime ?? LockTime : LockTime;
}
