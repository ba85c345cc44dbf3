namespace Bench.Simulation;

/// <summary>What a bad instrument does to the numbers that it takes and gives.</summary>
internal static class ValueFaults
{
    /// <summary>The value that an instrument really takes, which its read-back shows; null if it ignores the command.</summary>
    public static double? Take(this FaultInjector faults, Setting setting, double value)
    {
        if (faults.Strikes(FaultKind.IgnoreSetting))
        {
            return null;
        }

        if (faults.IsIdle || setting is not NumberSetting number)
        {
            return value;
        }

        var coarse = number.Nearest(Math.Round(value / (10 * number.Step)) * 10 * number.Step);
        var cap = number.Nearest(number.Min + ((number.Max - number.Min) / 5));
        return coarse != value && faults.Strikes(FaultKind.RoundSetting) ? coarse
            : value > cap && faults.Strikes(FaultKind.ClampSetting) ? cap
            : value;
    }

    /// <summary>The text that an instrument really gives for a number in a unit.</summary>
    public static string Give(this FaultInjector faults, string number, string unit) =>
        faults.Strikes(FaultKind.NotANumber) ? faults.OneOf("9.91E37", "9.91E+37", "9.9E37", "-9.9E37", "NAN")
        : unit.Length > 0 && faults.Strikes(FaultKind.UnitSuffix) ? number + faults.OneOf(" ", "") + unit
        : number;
}
