using System.ComponentModel.DataAnnotations;

namespace Bench.Core;

/// <summary>The way to find a threshold.</summary>
public enum SearchMethod
{
    /// <summary>The article's: steps of 0.1 dB with a fixed gate.</summary>
    Step,

    /// <summary>Short readings locate the threshold. Errors are then counted until the uncertainty target is met.</summary>
    Adaptive,
}

/// <summary>Which of the method's assumptions are checked on the rack.</summary>
public enum CheckLevel
{
    /// <summary>All that the rack allows. If an operator reads the receiver, the slow ones are left out.</summary>
    Auto,

    /// <summary>All that the rack allows.</summary>
    All,

    /// <summary>None, for a lab that knows its rack. The results say so.</summary>
    None,
}

/// <summary>How thresholds are found: the <c>Search</c> section of the settings.</summary>
public sealed record SearchSettings
{
    readonly double? givenUncertaintyDb;
    readonly TimeSpan? givenTimeLimit;

    /// <summary>Steps or adaptive.</summary>
    public SearchMethod Method { get; init; }

    /// <summary>What marks the threshold. By default it is the BER, or the packets where the receiver gives no BER.</summary>
    public Criterion? Criterion { get; init; }

    /// <summary>Which assumptions are checked.</summary>
    public CheckLevel Checks { get; init; }

    /// <summary>How long the step search counts at each setting.</summary>
    [Range(typeof(TimeSpan), "00:00:00.001", "01:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan Gate { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>The adaptive search's target for the counting term, in dB of END at 95 %.</summary>
    [Range(0.001, 3)]
    public double UncertaintyDb
    {
        get => givenUncertaintyDb ?? 0.05;
        init => givenUncertaintyDb = value;
    }

    /// <summary>How long the adaptive search may count for one threshold. It then reports the uncertainty that it reached.</summary>
    [Range(typeof(TimeSpan), "00:00:00.1", "12:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan TimeLimit
    {
        get => givenTimeLimit ?? TimeSpan.FromSeconds(120);
        init => givenTimeLimit = value;
    }

    /// <summary>How long the receiver is given to lock.</summary>
    [Range(typeof(TimeSpan), "00:00:00.02", "00:10:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan LockTimeout { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>The first attenuation to try. By default it is worked out from the meter's readings or the generator's C/N.</summary>
    [Range(-50, 200.0)]
    public double? StartDb { get; init; }

    /// <summary>How often a run of several points measures the reference again.</summary>
    [Range(typeof(TimeSpan), "00:00:01", "7.00:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan ReferenceInterval { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>The target for a criterion. Unless it is given, it is 0.2 dB for visible failures, whose windows are slow.</summary>
    public double UncertaintyDbFor(Criterion criterion) => givenUncertaintyDb ?? (criterion.CountsFailures ? 0.2 : UncertaintyDb);

    /// <summary>The time limit for a criterion. Unless it is given, it is 40 windows for visible failures.</summary>
    public TimeSpan TimeLimitFor(Criterion criterion) => givenTimeLimit ?? 40 * criterion.Window ?? TimeLimit;

    internal bool ShouldSerializeUncertaintyDb() => givenUncertaintyDb is not null;

    internal bool ShouldSerializeTimeLimit() => givenTimeLimit is not null;
}

/// <summary>The inputs of the echo model: the <c>Model</c> section of the settings.</summary>
public sealed record ModelSettings
{
    /// <summary>C/N_REF. If it is given, it is used in place of a measured one.</summary>
    [Range(-10, 60.0)]
    public double? CnRefDb { get; init; }

    /// <summary>The rule for intersymbol interference.</summary>
    public IsiRule Isi { get; init; }

    /// <summary>How much of the guard interval the receiver loses.</summary>
    [Range(0, 300.0)]
    public double SyncOffsetUs { get; init; }

    /// <summary>The delay past which an echo is all noise; by default a third of the useful symbol.</summary>
    [Range(0, 2000.0)]
    public double? EqualiserLimitUs { get; init; }

    /// <summary>R/P; by default the article's, scaled to the mode.</summary>
    [Range(0, 10.0)]
    public double? RPerP { get; init; }

    /// <summary>The noise of an echo past the equaliser limit, as a part of its power; by default 1.</summary>
    [Range(0, 10.0)]
    public double? PastLimitNoise { get; init; }

    /// <summary>How steeply the equaliser fails around its limit. By default the limit is sharp.</summary>
    [Range(1, 1000.0)]
    public double? EqualiserOrder { get; init; }

    /// <summary>C/N_REF where it is neither given nor measured; by default the mode's.</summary>
    [Range(-10, 60.0)]
    public double? AssumedCnRefDb { get; init; }

    /// <summary>What results call the model, where it is not the article's.</summary>
    public string? Name { get; init; }

    /// <summary>The model for a mode.</summary>
    public EchoModel For(DvbtMode mode)
    {
        var model = new EchoModel(mode) { Name = Name, Isi = Isi, SyncOffset = new(SyncOffsetUs) };
        return model with
        {
            CnRef = new(CnRefDb ?? AssumedCnRefDb ?? model.CnRef.Value),
            RPerP = RPerP ?? model.RPerP,
            PastLimitNoise = PastLimitNoise ?? model.PastLimitNoise,
            EqualiserOrder = EqualiserOrder,
            EqualiserLimit = new(EqualiserLimitUs ?? model.EqualiserLimit.Microseconds),
        };
    }
}

/// <summary>The instruments' terms of the uncertainty budget, at 95 %: the <c>Budget</c> section of the settings.</summary>
public sealed record BudgetSettings
{
    /// <summary>The error of the difference between two nearby settings of the attenuator.</summary>
    [Range(0, 10.0)]
    public double AttenuatorDb { get; init; }

    /// <summary>The error of the ratio of two readings of the meter.</summary>
    [Range(0, 10.0)]
    public double MeterDb { get; init; }

    /// <summary>The error of an echo's level, from the echo simulator's data sheet.</summary>
    [Range(0, 10.0)]
    public double EchoLevelDb { get; init; }

    /// <summary>
    /// True: the meter always measures the change in noise between the thresholds, and its term replaces the attenuator's.
    /// False: the meter is not used for this.
    /// Unset (which reads as false): the meter checks the attenuator, and a significant error is corrected.
    /// </summary>
    public bool MeasureNoiseStep
    {
        get => NoiseStepChoice == true;
        init => NoiseStepChoice = value;
    }

    /// <summary><see cref="MeasureNoiseStep"/> as it was given, or null if it was not.</summary>
    public bool? NoiseStepChoice { get; private init; }

    internal bool ShouldSerializeMeasureNoiseStep() => NoiseStepChoice is not null;
}

/// <summary>The settings that say how to measure and how to analyse.</summary>
public sealed record MethodSettings
{
    /// <summary>How thresholds are found.</summary>
    public SearchSettings Search { get; init; } = new();

    /// <summary>The inputs of the echo model.</summary>
    public ModelSettings Model { get; init; } = new();

    /// <summary>The instruments' terms of the uncertainty budget.</summary>
    public BudgetSettings Budget { get; init; } = new();
}
