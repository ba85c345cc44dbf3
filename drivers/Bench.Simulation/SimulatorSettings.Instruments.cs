using System.ComponentModel.DataAnnotations;

namespace Bench.Simulation;

// The ways in which the fader, the noise, the attenuator and the meter can be less than ideal. Each is off by default.
public sealed partial record SimulatorSettings
{
    /// <summary>What each path after the first takes off the level of them all.</summary>
    [Range(-3, 3.0)]
    public double FaderLossPerPathDb { get; init; }

    /// <summary>Whether the fader keeps the sum of the paths' amplitudes constant. It replaces <see cref="Holds"/>.</summary>
    public bool FaderHoldsAmplitudeSum { get; init; }

    /// <summary>How much stronger than their setting the delayed paths are.</summary>
    [Range(-10, 10.0)]
    public double EchoLevelErrorDb { get; init; }

    /// <summary>How long the echoes must stand unchanged before someone turns a path's loss by hand. It happens once.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "30.00:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan? PathTurnedAfter { get; init; }

    /// <summary>Which echo is turned, counted from 1 in the order of the fader's paths.</summary>
    [Range(1, 39)]
    public int TurnedEcho { get; init; } = 1;

    /// <summary>By how much its loss rises.</summary>
    [Range(-50, 50.0)]
    public double TurnedByDb { get; init; } = 10;

    /// <summary>The standard deviation with which the noise wanders, from either source.</summary>
    [Range(0, 3.0)]
    public double WanderDb { get; init; }

    /// <summary>The correlation time of that wander.</summary>
    [Range(typeof(TimeSpan), "00:00:01", "1.00:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan WanderTime { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The loss of a path by which the noise source leaks round the attenuator.</summary>
    [Range(0, 200.0)]
    public double? LeakDb { get; init; }

    /// <summary>How much more the attenuator gives than it reads back, over one part of its range.</summary>
    [Range(-10, 10.0)]
    public double AttenuatorRangeErrorDb { get; init; }

    /// <summary>The lowest setting that has that error.</summary>
    [Range(0, 200.0)]
    public double AttenuatorRangeFromDb { get; init; } = 33;

    /// <summary>The highest setting that has that error.</summary>
    [Range(0, 200.0)]
    public double AttenuatorRangeToDb { get; init; } = 40;

    /// <summary>Whether the meter sees the ripple that echoes leave across its filter, and not only the sum of the paths' powers.</summary>
    public bool MeterSeesRipple { get; init; }

    /// <summary>The error of the meter's zero in pW, of either sign. It adds to <see cref="MeterFloorDbm"/>.</summary>
    [Range(-1e6, 1e6)]
    public double MeterZeroPw { get; init; }

    /// <summary>The standard deviation in pW of a reading of 0.16 s. It falls as the root of the measuring time.</summary>
    [Range(0, 1e6)]
    public double MeterNoisePw { get; init; }

    /// <summary>The time constant with which a free-running meter follows its input.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:01:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan MeterTimeConstant { get; init; }

    /// <summary>How often a free-running meter updates its figure. It shows the same one in between.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:01:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan MeterUpdateInterval { get; init; }
}
