namespace Bench.Reports;

internal static class HeldLevels
{
    const double MostDepartureDb = 0.1;

    /// <summary>Whether the meter found the direct path too far from the nearer rule to say that the echo simulator holds it.</summary>
    public static bool HoldsNeitherLevel(this PointResult point)
    {
        var usualDb = point.Row.Holds == HeldLevel.Total ? -Db.FromRatio(1 + point.Echoes.TotalPower).Value : 0;
        return point.Row.DirectGainDb is { } gainDb && Math.Abs(gainDb - usualDb) > MostDepartureDb;
    }
}
