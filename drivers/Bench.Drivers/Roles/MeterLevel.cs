using Bench.Core;

namespace Bench.Drivers;

/// <summary>A meter's signed reading as a level.</summary>
static class MeterLevel
{
    /// <summary>The level of a power. One at or below zero has none, and is given as −200 dBm.</summary>
    public static Dbm Of(double watts) => watts > 1e-23 ? Dbm.FromMilliwatts(watts * 1e3) : new(-200);
}
