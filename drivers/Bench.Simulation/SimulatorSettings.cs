using System.ComponentModel.DataAnnotations;
using Bench.Core;
using Bench.Dvbt;

namespace Bench.Simulation;

/// <summary>What works out the simulated receiver's errors.</summary>
public enum SimulatorEngine
{
    /// <summary>The echo model, with random counts.</summary>
    Analytic,

    /// <summary>A bit-true modulator, channel and receiver.</summary>
    Waveform,
}

/// <summary>The simulated rack's true values: the <c>Simulator</c> section of the settings.</summary>
public sealed partial record SimulatorSettings
{
    /// <summary>Analytic or bit-true.</summary>
    public SimulatorEngine Engine { get; init; }

    /// <summary>How the bit-true receiver learns the channel.</summary>
    public ReceiverKind Receiver { get; init; }

    /// <summary>Makes a run repeatable. Without it, each rack draws its own.</summary>
    public int? Seed { get; init; }

    /// <summary>C/N_REF in the UK mode. Another mode's differs from it as the standard's figures do.</summary>
    [Range(0, 50.0)]
    public double CnRefDb { get; init; } = 19;

    /// <summary>R/P in the UK mode. Another mode's scales with the noise that it tolerates.</summary>
    [Range(0, 1.0)]
    public double RPerP { get; init; } = 0.0093;

    /// <summary>The rule for intersymbol interference.</summary>
    public IsiRule Isi { get; init; } = IsiRule.Exact;

    /// <summary>How much of the guard interval the receiver loses.</summary>
    [Range(0, 300.0)]
    public double SyncOffsetUs { get; init; } = 0.5;

    /// <summary>The delay past which an echo is all noise; by default a third of the useful symbol.</summary>
    [Range(0, 2000.0)]
    public double? EqualiserLimitUs { get; init; }

    /// <summary>The variance of an error count over its mean.</summary>
    [Range(1, 1000.0)]
    public double Burstiness { get; init; } = 10;

    /// <summary>The decades by which the BER falls, at the threshold, for each dB of signal to equivalent noise.</summary>
    [Range(0.1, 10.0)]
    public double BerSlope { get; init; } = 1;

    /// <summary>The share by which that slope steepens with each dB.</summary>
    [Range(0, 0.3)]
    public double BerCurvature { get; init; } = 0.1;

    /// <summary>How far below the threshold the receiver loses lock.</summary>
    [Range(-10, 10.0)]
    public double LockMarginDb { get; init; } = 3;

    /// <summary>Whether the receiver has no counters, and so answers only <c>BER?</c>.</summary>
    public bool RatioOnly { get; init; }

    /// <summary>The sliding window over which <c>BER?</c> averages.</summary>
    [Range(typeof(TimeSpan), "00:00:00.001", "00:10:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan RatioWindow { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Whether each reading of the counters adds 10⁸ bits at the window's ratio, however few were tested.</summary>
    public bool PaddedCounter { get; init; }

    /// <summary>The level that the echo simulator keeps constant.</summary>
    public HeldLevel Holds { get; init; }

    /// <summary>The fader's paths, five to a group.</summary>
    [Range(1, 40)]
    public int FaderPaths { get; init; } = 40;

    /// <summary>The generator's answer to <c>*OPT?</c>. DVB-T needs SFU-K1, its own noise SFU-K40, and the fader SFU-B30.</summary>
    public string Options { get; init; } = "SFU-K1,SFU-K30,SFU-K40,SFU-B30,SFU-B31";

    /// <summary>Whether the generator's C/N refers to the power that leaves the fader, not to the level that was set.</summary>
    public bool NoiseFollowsSignal { get; init; }

    /// <summary>The noise source's power in 7.61 MHz, at no attenuation.</summary>
    [Range(-150, 30.0)]
    public double NoiseLevelDbm { get; init; } = -28;

    /// <summary>The most by which the seed shifts that level, either way.</summary>
    [Range(0, 30.0)]
    public double NoiseSpreadDb { get; init; } = 3;

    /// <summary>The width of the noise, which matters only to a meter whose filter is wider.</summary>
    [Range(8, 10_000.0)]
    public double NoiseBandwidthMHz { get; init; } = 20;

    /// <summary>How fast the noise rises, from either source.</summary>
    [Range(-60, 60.0)]
    public double DriftDbPerHour { get; init; }

    /// <summary>The attenuator's step. It rounds a setting, with no error.</summary>
    [Range(0.01, 10.0)]
    public double AttenuatorStepDb { get; init; } = 0.1;

    /// <summary>The top of the attenuator's range, which starts at 0 dB.</summary>
    [Range(1, 200.0)]
    public double AttenuatorMaxDb { get; init; } = 139.9;

    /// <summary>The standard deviation of the fixed error that each of the attenuator's settings has.</summary>
    [Range(0, 3.0)]
    public double AttenuatorErrorDb { get; init; }

    /// <summary>The width of the filter in front of the meter.</summary>
    [Range(0.1, 10_000.0)]
    public double MeterFilterMHz { get; init; } = 4;

    /// <summary>What the meter reads with no input.</summary>
    [Range(-150, 0.0)]
    public double MeterFloorDbm { get; init; } = -70;

    /// <summary>The standard deviation of the meter's readings.</summary>
    [Range(0, 3.0)]
    public double MeterNoiseDb { get; init; } = 0.005;

    /// <summary>How long each command takes, alone or in a compound message.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:00:10", ParseLimitsInInvariantCulture = true)]
    public TimeSpan CommandTime { get; init; } = TimeSpan.FromMilliseconds(2);

    /// <summary>How long the attenuator, a level or a C/N keeps its old value after a change.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:01:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan SettlingTime { get; init; } = TimeSpan.FromMilliseconds(50);

    /// <summary>How long the receiver takes to lock after tuning, a loss of lock, or an echo that is switched or moved.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:10:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan LockTime { get; init; } = TimeSpan.FromMilliseconds(500);

    /// <summary>The faults to inject; by default none.</summary>
    public FaultSettings Faults { get; init; } = new();

    /// <summary>The noise source's level on the rack that has a seed.</summary>
    internal Dbm NoiseLevelAt(int seed) =>
        new(NoiseLevelDbm + (NoiseSpreadDb * ((2 * RandomStream.NoiseLevel.From(seed).NextDouble()) - 1)));

    /// <summary>The model that the analytic receiver obeys in a mode.</summary>
    internal EchoModel ModelFor(DvbtMode mode)
    {
        var shift = mode.DefaultCnRef - DvbtMode.Uk.DefaultCnRef;
        var model = new ModelSettings { Isi = Isi, SyncOffsetUs = SyncOffsetUs, EqualiserLimitUs = EqualiserLimitUs }.For(mode);
        return model with { CnRef = new Db(CnRefDb) + shift, RPerP = RPerP / shift.ToRatio() };
    }

    /// <summary>The same receiver's model where the threshold is at another BER after Viterbi.</summary>
    internal EchoModel ModelAtBer(DvbtMode mode, double ber)
    {
        var model = ModelFor(mode);
        return model with { CnRef = model.CnRef + new Db(new ReceiverCurves(this).MarginAt(ber)) };
    }

    /// <summary>The same receiver's model where the threshold is at a packet error ratio.</summary>
    internal EchoModel ModelAtPer(DvbtMode mode, double packetErrorRatio) => ModelAtBer(mode, ReceiverCurves.BerAt(packetErrorRatio));
}
