using System.ComponentModel.DataAnnotations;

namespace Bench.Drivers;

/// <summary>The paths of an echo simulator. A path's delay is its group's delay plus its own.</summary>
public sealed record FaderSettings
{
    /// <summary>The number of groups; by default 1.</summary>
    [Range(1, 64)]
    public int? Groups { get; init; }

    /// <summary>An option that doubles the number of groups.</summary>
    public string? DoublingOption { get; init; }

    /// <summary>The paths in a group; by default 6.</summary>
    [Range(1, 64)]
    public int? PathsPerGroup { get; init; }

    /// <summary>The groups whose delay is always zero; by default the first.</summary>
    public IReadOnlyList<int>? FixedGroups { get; init; }

    /// <summary>The longest delay of a group; by default 0.</summary>
    [Range(0, 1e7)]
    public double? MaxGroupDelayUs { get; init; }

    /// <summary>The longest delay of a path within its group; by default 1000 µs.</summary>
    [Range(0, 1e7)]
    public double? MaxPathDelayUs { get; init; }

    /// <summary>The smallest change of delay; by default 0.01 µs.</summary>
    [Range(1e-6, 10)]
    public double? DelayStepUs { get; init; }

    /// <summary>The most loss of a path; by default 50 dB.</summary>
    [Range(1, 200.0)]
    public double? MaxLossDb { get; init; }

    /// <summary>The smallest change of loss; by default 0.1 dB.</summary>
    [Range(0.001, 10)]
    public double? LossStepDb { get; init; }

    /// <summary>The smallest change of phase; by default 0.1°.</summary>
    [Range(0.001, 180)]
    public double? PhaseStepDeg { get; init; }
}
