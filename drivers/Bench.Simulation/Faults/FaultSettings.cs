using System.ComponentModel.DataAnnotations;

namespace Bench.Simulation;

/// <summary>
/// The faults to inject: the <c>Simulator:Faults</c> section of the settings. A list of faults is written with commas,
/// as in <c>late-reply,reboot@meter</c>. A kind with no instrument affects every one that can have it, and <c>all</c> is every kind.
/// </summary>
public sealed record FaultSettings
{
    /// <summary>The faults that occur by chance, and pass.</summary>
    public string Passing { get; init; } = "";

    /// <summary>The chance that a passing fault occurs, each time that it could.</summary>
    [Range(0, 1.0)]
    public double Rate { get; init; } = 0.002;

    /// <summary>The longest that a passing fault delays a reply or makes an instrument unreachable. The shortest is half of it.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "1.00:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan Duration { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>The faults that occur every time that they could.</summary>
    public string Lasting { get; init; } = "";

    /// <summary>The time on the rack's clock at which the lasting faults begin.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "30.00:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan LastingFrom { get; init; }
}
