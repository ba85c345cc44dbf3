using System.ComponentModel.DataAnnotations;
using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>What ends each message to an instrument. A reply may end with any of them.</summary>
public enum Terminator
{
    /// <summary>A line feed.</summary>
    Lf,

    /// <summary>A carriage return.</summary>
    Cr,

    /// <summary>A carriage return, then a line feed.</summary>
    Crlf,

    /// <summary>A byte of value zero.</summary>
    Nul,
}

/// <summary>What is known of the level that an echo simulator keeps constant.</summary>
public enum Holding
{
    /// <summary>The meter finds out.</summary>
    Auto,

    /// <summary>The direct path's level.</summary>
    Direct,

    /// <summary>The total power.</summary>
    Total,
}

/// <summary>The unit of a power meter's readings.</summary>
public enum PowerUnit
{
    /// <summary>Decibels above 1 mW.</summary>
    Dbm,

    /// <summary>Watts.</summary>
    Watts,
}

/// <summary>The transport stream that a modulator sends.</summary>
public enum Payload
{
    /// <summary>Test packets, which have no picture.</summary>
    Test,

    /// <summary>The stream of its own player.</summary>
    Player,

    /// <summary>The stream at its input.</summary>
    External,
}

/// <summary>One instrument in one role. A profile has the same keys, and supplies whatever is left null here.</summary>
public sealed record InstrumentSettings
{
    /// <summary>The driver's name, such as <c>rs-rsc</c>.</summary>
    public string Driver { get; init; } = "";

    /// <summary>The VISA resource name.</summary>
    public string Resource { get; init; } = "";

    /// <summary>A JSON file of these same keys, which describes the instrument.</summary>
    public string? Profile { get; init; }

    /// <summary>How long a reply may take; by default 2 s.</summary>
    [Range(typeof(TimeSpan), "00:00:00.01", "00:10:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? Timeout { get; init; }

    /// <summary>How long a command of <c>Setup</c>, such as a preset, may take; by default 60 s.</summary>
    [Range(typeof(TimeSpan), "00:00:00.01", "00:10:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? SetupTimeout { get; init; }

    /// <summary>The pause before each message. By default there is none, until the instrument is seen to need one.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:00:10", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? Gap { get; init; }

    /// <summary>For an instrument whose replies have no terminator: the silence that ends one.</summary>
    [Range(typeof(TimeSpan), "00:00:00.01", "00:00:10", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? ReplySilence { get; init; }

    /// <summary>How long to wait after a change; by default 50 ms.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:10:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? Settle { get; init; }

    /// <summary>How often a failed exchange is tried again; by default 5. A lost connection gets twice as many tries.</summary>
    [Range(0, 100)]
    public int? Retries { get; init; }

    /// <summary>The serial port, where the resource is one.</summary>
    public SerialSettings Serial { get; init; } = new();

    /// <summary>What ends each message; by default a line feed.</summary>
    public Terminator? Terminator { get; init; }

    /// <summary>
    /// Whether the instrument follows SCPI: compound messages, a query for each setting, an error queue. By default it does.
    /// </summary>
    public bool? Scpi { get; init; }

    /// <summary>Whether an SCPI instrument takes several commands in one message. By default this is found by trial.</summary>
    public bool? Compound { get; init; }

    /// <summary>Whether the instrument's replies have a decimal comma.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>What a reading of 1 stands for: in a receiver's BER, a meter's power, or an attenuator's read-back.</summary>
    [Range(1e-18, 1e9)]
    public double? Scale { get; init; }

    /// <summary>A regular expression that the instrument's identity must match.</summary>
    public string? Identity { get; init; }

    /// <summary>The options that the instrument must list. <c>B14|B15</c> asks for either.</summary>
    public IReadOnlyList<string>? Options { get; init; }

    /// <summary>The commands.</summary>
    public CommandSettings Commands { get; init; } = new();

    /// <summary>Where the values stand in replies that contain more than a value.</summary>
    public ReplySettings Replies { get; init; } = new();

    /// <summary>Parts of the headers of settings that are not to be read back.</summary>
    public IReadOnlyList<string>? SkipReadBack { get; init; }

    /// <summary>The lowest frequency of a modulator or a receiver.</summary>
    [Range(0, 100_000.0)]
    public double? MinFrequencyMHz { get; init; }

    /// <summary>The highest frequency of a modulator or a receiver.</summary>
    [Range(0, 100_000.0)]
    public double? MaxFrequencyMHz { get; init; }

    /// <summary>What a modulator sends, which stands for <c>{payload}</c> in its commands; by default test packets.</summary>
    public Payload? Payload { get; init; }

    /// <summary>The level that an echo simulator keeps constant.</summary>
    public Holding? Holds { get; init; }

    /// <summary>The paths of an echo simulator.</summary>
    public FaderSettings Fader { get; init; } = new();

    /// <summary>The least attenuation, or the lowest C/N; by default 0 dB.</summary>
    [Range(-100, 200.0)]
    public double? MinDb { get; init; }

    /// <summary>The most attenuation, or the highest C/N.</summary>
    [Range(-100, 200.0)]
    public double? MaxDb { get; init; }

    /// <summary>The attenuator's smallest step. By default it is found by trial.</summary>
    [Range(0.01, 10)]
    public double? StepDb { get; init; }

    /// <summary>The unit of a meter's readings; by default dBm.</summary>
    public PowerUnit? Unit { get; init; }

    /// <summary>The bandwidth of the noise, for a meter with no filter in front of it.</summary>
    [Range(1, 100_000.0)]
    public double? NoiseBandwidthMHz { get; init; }

    /// <summary>The time over which a receiver averages its BER, or between two updates of its counts.</summary>
    [Range(typeof(TimeSpan), "00:00:00.001", "00:10:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? AveragingTime { get; init; }

    /// <summary>In place of <see cref="AveragingTime"/>, for a receiver that averages over a number of bits; at least 2 s.</summary>
    [Range(1, 1e11)]
    public double? AveragingBits { get; init; }

    /// <summary>The least time that a receiver must be given to lock.</summary>
    [Range(typeof(TimeSpan), "00:00:00.02", "00:10:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? LockTime { get; init; }

    /// <summary>
    /// Whether a receiver's count of bits is not of bits really tested, so that only the ratio of its counts means anything.
    /// </summary>
    public bool? PaddedCounts { get; init; }

    /// <summary>The receiver's name for the BER before Reed-Solomon, which stands for <c>{result}</c> in its commands.</summary>
    public string? BerResult { get; init; }

    /// <summary>A receiver's program and its arguments, started with no shell. <c>{mode}</c> stands for the DVB-T mode.</summary>
    public IReadOnlyList<string>? Command { get; init; }

    /// <summary>Where the program runs; by default the folder of the settings file that names it.</summary>
    public string? Folder { get; init; }

    /// <summary>What the program prints; by default packets.</summary>
    public ProgramOutput? Prints { get; init; }

    /// <summary>The longest time that a receiver keeps a packet before it passes it on.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:01:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? Latency { get; init; }

    /// <summary>The samples that the software modulator gives to a program; by default cf32.</summary>
    public SampleFormat? Format { get; init; }

    /// <summary>How far the direct path lies below the full scale of the samples.</summary>
    [Range(6, 60.0)]
    public double? BackOffDb { get; init; }

    /// <summary>An SDR's gain; by default its lowest.</summary>
    [Range(-100, 100.0)]
    public double? GainDb { get; init; }

    /// <summary>The highest gain that an SDR may be given; by default 20 dB.</summary>
    [Range(-100, 100.0)]
    public double? MaxGainDb { get; init; }

    /// <summary>The direct path's level at an SDR's gain of 0 dB. With it, the signal's level sets the gain.</summary>
    [Range(-200, 40.0)]
    public double? ZeroGainDbm { get; init; }

    /// <summary>SoapySDR's name for an SDR's output socket.</summary>
    public string? Antenna { get; init; }

    internal bool IsScpi => Scpi ?? true;

    internal HeldLevel? HeldLevel =>
        Holds switch { Holding.Direct => Core.HeldLevel.Direct, Holding.Total => Core.HeldLevel.Total, _ => null };

    internal InputException Missing(Role role, string key, string remedy) =>
        new($"Rack:{role}:{key}: The driver {Driver} needs this setting.", remedy);

    /// <summary>An attenuator's settings from the least, in whole steps, to no more than the most.</summary>
    internal AttenuationRange RangeUpTo(double maxDb, double stepDb)
    {
        var min = Attenuation.FromDecibels(MinDb ?? 0);
        var step = Attenuation.FromDecibels(stepDb);
        if (Math.Abs(step.Decibels - stepDb) > 1e-9)
        {
            throw new InputException(
                $"Rack:NoiseAttenuator:StepDb: {Numbers.Format(stepDb)} dB is not a multiple of 0.01 dB.",
                "Give a multiple of the attenuator's step that is also a multiple of 0.01 dB.");
        }

        var steps = (Attenuation.FromDecibels(maxDb).Hundredths - min.Hundredths) / step.Hundredths;
        if (steps <= 0)
        {
            throw new InputException(
                "Rack:NoiseAttenuator: MaxDb must be at least one step above MinDb.", "Give the attenuator's lowest and highest settings.");
        }

        return new(min, new(min.Hundredths + (steps * step.Hundredths)), step);
    }
}
