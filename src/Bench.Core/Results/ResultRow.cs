namespace Bench.Core;

/// <summary>Whether a point has a figure, and if not, why.</summary>
public enum PointStatus
{
    /// <summary>The point has a figure.</summary>
    Ok,

    /// <summary>The echoes end reception with no noise added. A finding about the receiver.</summary>
    NoReception,

    /// <summary>The receiver works with an echo as strong as the direct path. A finding about the receiver.</summary>
    Tolerates0Db,

    /// <summary>The threshold lies beyond the range of the attenuator or the echo simulator.</summary>
    OutOfRange,

    /// <summary>The BER does not pass smoothly through the reference.</summary>
    NoCrossing,

    /// <summary>There is no threshold without echoes to compare with.</summary>
    NoReference,

    /// <summary>An instrument or a calibration failed.</summary>
    Failed,

    /// <summary>The echo's level is limited by a loss of lock, and not by errors. A finding about the receiver.</summary>
    LosesLock,
}

/// <summary>How a point stands against its limits, from best to worst.</summary>
public enum Verdict
{
    /// <summary>The whole 95 % interval is within the limit.</summary>
    Pass,

    /// <summary>The interval straddles the limit, or the point could not be measured.</summary>
    Inconclusive,

    /// <summary>The whole interval is beyond the limit, or the receiver did not work.</summary>
    Fail,
}

/// <summary>
/// One row of the results. Each property is the column of the same name in snake case, and null where it does not apply.
/// Powers are linear and relative to the direct path, and "U95" is the half-width of a 95 % interval.
/// </summary>
public sealed record ResultRow
{
    /// <summary>The row's number, from 1.</summary>
    public required int Point { get; init; }

    /// <summary>The procedure's name.</summary>
    public required string Procedure { get; init; }

    /// <summary>Whether there is a figure.</summary>
    public required PointStatus Status { get; init; }

    /// <summary>The verdict, where there is a limit.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>The echo profile's name.</summary>
    public required string Echoes { get; init; }

    /// <summary>The delay of the only echo, or of the one whose level was found.</summary>
    public double? DelayUs { get; init; }

    /// <summary>That echo's level.</summary>
    public double? EchoLevelDb { get; init; }

    /// <summary>The uncertainty of a level that was found.</summary>
    public double? EchoLevelU95Db { get; init; }

    /// <summary>The attenuation at the threshold with no echo, corrected for drift.</summary>
    public double? A0AttenuationDb { get; init; }

    /// <summary>The attenuation at the threshold with the echoes.</summary>
    public double? A1AttenuationDb { get; init; }

    /// <summary>The C/N at the threshold with no echo.</summary>
    public double? CnRefDb { get; init; }

    /// <summary>The added noise at the threshold with no echo.</summary>
    public double? A0 { get; init; }

    /// <summary>The added noise at the threshold with the echoes.</summary>
    public double? A1 { get; init; }

    /// <summary>The equivalent noise floor, A0 − A1.</summary>
    public double? Enf { get; init; }

    /// <summary>The same in dB, where it is above zero.</summary>
    public double? EnfDbc { get; init; }

    /// <summary>The measured real noise, where the procedure separates it.</summary>
    public double? M { get; init; }

    /// <summary>The measured virtual noise, where the procedure separates it.</summary>
    public double? R { get; init; }

    /// <summary>END referred to the direct path.</summary>
    public double? EndDirectDb { get; init; }

    /// <summary>END referred to the power of all paths.</summary>
    public double? EndTotalDb { get; init; }

    /// <summary>The uncertainty of either END: the terms of the budget in quadrature.</summary>
    public double? EndU95Db { get; init; }

    /// <summary>The model's END_total for these echoes at this C/N_REF; null where it says "no reception".</summary>
    public double? PredictedEndTotalDb { get; init; }

    /// <summary>The rack time spent on this row's thresholds, without set-up and calibration.</summary>
    public double? RackTimeS { get; init; }

    /// <summary>Whether the rack was simulated.</summary>
    public required bool Simulated { get; init; }

    /// <summary>The job's place in the plan, from 1.</summary>
    public required int Job { get; init; }

    /// <summary>The DVB-T mode.</summary>
    public required string Mode { get; init; }

    /// <summary>The signal's frequency.</summary>
    public double? FrequencyMhz { get; init; }

    /// <summary>The modulator's level.</summary>
    public double? LevelDbm { get; init; }

    /// <summary>The level that the echo simulator kept constant.</summary>
    public HeldLevel? Holds { get; init; }

    /// <summary>Whether the meter measured which level that is. If not, it was set or assumed.</summary>
    public bool? HoldsMeasured { get; init; }

    /// <summary>Where C/N_REF came from.</summary>
    public CnRefSource? CnRefSource { get; init; }

    /// <summary>The uncertainty of a measured C/N_REF.</summary>
    public double? CnRefU95Db { get; init; }

    /// <summary>The C/N at the threshold, where C is the power of all paths. A measured C/N_REF is preferred to a given one here.</summary>
    public double? CnDb { get; init; }

    /// <summary>Its uncertainty, without that of a given C/N_REF.</summary>
    public double? CnU95Db { get; init; }

    /// <summary>The uncertainty of the ENF.</summary>
    public double? EnfU95 { get; init; }

    /// <summary>The uncertainty of M.</summary>
    public double? MU95 { get; init; }

    /// <summary>The uncertainty of R.</summary>
    public double? RU95 { get; init; }

    /// <summary>The budget's term for counting errors.</summary>
    public double? EndU95CountingDb { get; init; }

    /// <summary>The budget's term for the attenuator.</summary>
    public double? EndU95AttenuatorDb { get; init; }

    /// <summary>The budget's term for the meter, where it measured the attenuator's step.</summary>
    public double? EndU95MeterDb { get; init; }

    /// <summary>The budget's term for drift, where the reference was measured again.</summary>
    public double? EndU95DriftDb { get; init; }

    /// <summary>How far the no-echo threshold had moved by this point. It is corrected for.</summary>
    public double? DriftDb { get; init; }

    /// <summary>The model's ENF for these echoes.</summary>
    public double? PredictedEnf { get; init; }

    /// <summary>The model's value for a level that was found.</summary>
    public double? PredictedEchoLevelDb { get; init; }

    /// <summary>The level of the echo that <c>echo-pair</c> kept constant.</summary>
    public double? OtherEchoLevelDb { get; init; }

    /// <summary>Whether the receiver acquired the signal at the threshold, if that was tried.</summary>
    public bool? Acquired { get; init; }

    /// <summary>The device under test.</summary>
    public string? Device { get; init; }

    /// <summary>Why there is no figure, and what to do about it.</summary>
    public string? Note { get; init; }

    /// <summary>What marks the threshold, as <c>--criterion</c> takes it. Figures by different criteria cannot be compared.</summary>
    public string? Criterion { get; init; }

    /// <summary>The direct path's change of level with the echoes on, where the meter measured it.</summary>
    public double? DirectGainDb { get; init; }

    /// <summary>S, the system's own noise relative to the direct path, where there is enough to measure.</summary>
    public double? SystemNoiseDbc { get; init; }

    /// <summary>The budget's term for the spread from lock to lock.</summary>
    public double? EndU95RelockDb { get; init; }

    /// <summary>The budget's term for the echoes' level.</summary>
    public double? EndU95EchoDb { get; init; }

    /// <summary>The budget's term for the correction for system noise, where one was made.</summary>
    public double? EndU95SystemNoiseDb { get; init; }

    /// <summary>The checks that were left out for this row, with spaces between them.</summary>
    public string? ChecksSkipped { get; init; }

    /// <summary>The session's name, which is its folder's.</summary>
    public string? Session { get; init; }

    /// <summary>When the session started.</summary>
    public DateTimeOffset? Started { get; init; }

    /// <summary>The operator's notes on the session.</summary>
    public string? Notes { get; init; }

    /// <summary>The largest END_total that passes, if this row has such a limit.</summary>
    public double? MaxEndDb { get; init; }

    /// <summary>The largest C/N that passes, if this row has such a limit.</summary>
    public double? MaxCnDb { get; init; }

    /// <summary>The limit minus END_total. The row passes that limit if this is at least the END's uncertainty.</summary>
    public double? EndMarginDb { get; init; }

    /// <summary>The limit minus the C/N. The row passes that limit if this is at least the C/N's uncertainty.</summary>
    public double? CnMarginDb { get; init; }
}

/// <summary>Where a C/N_REF came from.</summary>
public enum CnRefSource
{
    /// <summary>The power meter.</summary>
    Meter,

    /// <summary>The generator's C/N setting.</summary>
    Generator,

    /// <summary>A setting or <c>--cn-ref</c>.</summary>
    Given,

    /// <summary>The mode's default, because nothing was measured or given.</summary>
    Assumed,
}
