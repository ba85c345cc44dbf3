namespace Bench.Core;

/// <summary>Something that happened during a run. Every result is worked out from these alone.</summary>
/// <param name="TimeS">When, in seconds on the rack's clock since the session began.</param>
public abstract record Observation(double TimeS);

/// <summary>The rack was set up for a signal. Calibrations and references are valid only until the next set-up.</summary>
/// <param name="TimeS">When.</param>
/// <param name="Signal">The signal.</param>
/// <param name="Holds">The level that the echo simulator keeps constant, or null if the meter must measure it.</param>
/// <param name="NoiseIsCn">Whether the attenuation is a generator's C/N.</param>
/// <param name="MostAttenuationDb">The top of the attenuator's range.</param>
/// <param name="NoiseBandwidthHz">The noise's bandwidth, where the meter has no filter.</param>
public sealed record SetUp(
    double TimeS,
    Signal Signal,
    HeldLevel? Holds = null,
    bool NoiseIsCn = false,
    double? MostAttenuationDb = null,
    double? NoiseBandwidthHz = null) : Observation(TimeS)
{
    /// <summary>What marks the thresholds. Null is the BER of 2e-4.</summary>
    public Criterion? Criterion { get; init; }

    /// <summary>For a signal that is made in software: the noise of clipping and rounding, relative to the direct path.</summary>
    public double? ConverterFloorDb { get; init; }

    /// <summary>The checks that the run makes, in the words of the column <c>checks_skipped</c>.</summary>
    public string? Checks { get; init; }
}

/// <summary>What the meter measured.</summary>
public enum MeterView
{
    /// <summary>RF off and the noise at its least: the meter's noise floor, and leakage.</summary>
    Floor,

    /// <summary>The signal with no echo.</summary>
    Signal,

    /// <summary>The noise, well above the floor.</summary>
    Noise,

    /// <summary>The signal with one long 0 dB echo.</summary>
    ProbeSignal,

    /// <summary>The noise with that echo.</summary>
    ProbeNoise,

    /// <summary>The noise at a setting beside a threshold, to measure the attenuator's true step.</summary>
    NoiseStep,

    /// <summary>A generator's signal with its own noise added.</summary>
    SignalAndNoise,

    /// <summary>The same with the echoes of a probe.</summary>
    ProbeSignalAndNoise,

    /// <summary>The floor again, for the readings of <see cref="NoiseStep"/> that are nearest in time.</summary>
    StepFloor,

    /// <summary>The strong noise again, likewise.</summary>
    StepNoise,

    /// <summary>A quick reading of the noise at a threshold. It detects an attenuator error, but is not used to correct it.</summary>
    StepCheck,
}

/// <summary>A reading of the power meter.</summary>
/// <param name="TimeS">When.</param>
/// <param name="View">What was switched on.</param>
/// <param name="PowerDbm">The reading.</param>
/// <param name="AttenuationDb">The attenuator's setting, where noise was read.</param>
public sealed record PowerReading(double TimeS, MeterView View, double PowerDbm, double? AttenuationDb = null) : Observation(TimeS)
{
    /// <summary>The mean of the settled readings, with its sign. A power of zero or less is −200 in dBm.</summary>
    public double? Watts { get; init; }

    /// <summary>How many readings went into the mean.</summary>
    public int? Count { get; init; }

    /// <summary>The standard deviation of one of them.</summary>
    public double? ScatterWatts { get; init; }

    /// <summary>The echoes of a probe. Null is one long 0 dB echo.</summary>
    public EchoProfile? Echoes { get; init; }
}

/// <summary>The swept parameter: what a search varies to find the threshold.</summary>
public enum Knob
{
    /// <summary>The noise attenuator.</summary>
    Attenuation,

    /// <summary>The level of the profile's last echo.</summary>
    EchoLevel,
}

/// <summary>A search for the reference BER began. The readings up to its <see cref="SearchEnded"/> are its own.</summary>
/// <param name="TimeS">When.</param>
/// <param name="Job">The job's place in the plan, from 0.</param>
/// <param name="Point">The job's point that it measures, from 0; null for a plain reference. A later search of a point replaces it.</param>
/// <param name="IsReference">Whether it finds the no-echo threshold, which the rows of a set-up share.</param>
/// <param name="Knob">The swept parameter.</param>
/// <param name="Echoes">The echoes that the instrument actually set.</param>
public sealed record SearchStarted(double TimeS, int Job, int? Point, bool IsReference, Knob Knob, EchoProfile Echoes) : Observation(TimeS)
{
    /// <summary>
    /// True if it finds the same threshold as an earlier search, after a fresh lock: that of its point, or the last reference.
    /// It adds to that search and does not replace it, and starts from the slope that was found there.
    /// </summary>
    public bool? IsRepeat { get; init; }

    /// <summary>For a search that measures the system noise: how far the signal's level was lowered.</summary>
    public double? LevelDropDb { get; init; }

    /// <summary>The corrections that a table of readings carries, in place of the meter's readings that gave them.</summary>
    public SearchCorrections? Corrections { get; init; }
}

/// <summary>What the rack's checks found for one search.</summary>
/// <param name="DirectGainDb">The change of the direct path's level with the echoes on, where it follows neither rule.</param>
/// <param name="SystemNoiseShare">S over A0, where it is significant.</param>
public sealed record SearchCorrections(double? DirectGainDb = null, double? SystemNoiseShare = null);

/// <summary>One gate of the receiver.</summary>
/// <param name="TimeS">When it ended.</param>
/// <param name="AttenuationDb">The attenuator's setting.</param>
/// <param name="GateS">How long the gate was.</param>
/// <param name="Ber">The BER, or null if the receiver was not locked.</param>
/// <param name="Errors">The bit errors, if the receiver counts them.</param>
/// <param name="Bits">The bits tested, if the receiver counts them.</param>
/// <param name="EchoLevelDb">The level of the echo that the search varies, if it varies one.</param>
public sealed record Reading(
    double TimeS, double AttenuationDb, double GateS,
    double? Ber = null, long? Errors = null, long? Bits = null, double? EchoLevelDb = null)
    : Observation(TimeS)
{
    /// <summary>The packets that were missing or wrong, where packets are counted. The BER is then null.</summary>
    public long? BadPackets { get; init; }

    /// <summary>The packets that were sent, likewise.</summary>
    public long? Packets { get; init; }

    /// <summary>For a window: 1 if it ended with a failure, or 0. <see cref="GateS"/> is then the time that it lasted.</summary>
    public int? Failures { get; init; }

    /// <summary>The BER, the packet error ratio or the failures in a second; null if the receiver had no lock or no picture.</summary>
    public double? Ratio => Packets > 0 ? (double?)BadPackets / Packets : Failures / Math.Max(GateS, 1e-3) ?? Ber;
}

/// <summary>How a search ended.</summary>
public enum SearchOutcome
{
    /// <summary>The threshold was found.</summary>
    Found,

    /// <summary>The BER is above the reference even with the least noise or the weakest echo.</summary>
    AlwaysFails,

    /// <summary>The BER is below the reference even with the most noise or the strongest echo.</summary>
    NeverFails,

    /// <summary>The BER does not pass smoothly through the reference: the receiver loses lock first, say.</summary>
    NoCrossing,

    /// <summary>
    /// Its readings do not count, and it is done again: an instrument lost its settings, or the noise must be set again.
    /// </summary>
    Discarded,

    /// <summary>An instrument failed.</summary>
    Failed,

    /// <summary>On an echo's level: the receiver loses lock, every time, while its errors are still below the reference.</summary>
    LosesLock,
}

/// <summary>The search ended.</summary>
/// <param name="TimeS">When.</param>
/// <param name="Outcome">How.</param>
/// <param name="Detail">Why, where it failed.</param>
/// <param name="Acquired">Whether the receiver could acquire the signal at the threshold, if that was tried.</param>
public sealed record SearchEnded(double TimeS, SearchOutcome Outcome, string? Detail = null, bool? Acquired = null) : Observation(TimeS);

/// <summary>What a notice is about.</summary>
public enum NoticeKind
{
    /// <summary>Something that the reader of the results should know.</summary>
    Warning,

    /// <summary>A fault from which the run recovered.</summary>
    Recovered,

    /// <summary>A failure.</summary>
    Error,

    /// <summary>Something that the operator must do. It says nothing about the results.</summary>
    Instruction,
}

/// <summary>A message for whoever reads the results.</summary>
/// <param name="TimeS">When.</param>
/// <param name="Kind">What it is about.</param>
/// <param name="Text">The message.</param>
public sealed record Notice(double TimeS, NoticeKind Kind, string Text) : Observation(TimeS);
