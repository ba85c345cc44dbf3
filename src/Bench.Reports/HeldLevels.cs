namespace Bench.Reports;

internal static class HeldLevels
{
    const double MostDepartureDb = 0.1;

    /// <summary>Whether the meter showed that neither the direct path's level nor the total power stays constant.</summary>
    public static bool KeepsNeitherLevelConstant(this PointResult point)
    {
        var usualDb = point.Row.Holds == HeldLevel.Total ? -Db.FromRatio(1 + point.Echoes.TotalPower).Value : 0;
        return point.Row.DirectGainDb is { } gainDb && Math.Abs(gainDb - usualDb) > MostDepartureDb;
    }
}
