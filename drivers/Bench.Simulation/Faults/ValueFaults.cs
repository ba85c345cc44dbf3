namespace Bench.Simulation;

/// <summary>What a bad instrument does to the numbers that it takes and gives.</summary>
internal static class ValueFaults
{
    /// <summary>The value that an instrument really takes, which its read-back shows; null if it ignores the command.</summary>
    public static double? AcceptedValue(this FaultInjector faults, Setting setting, double value)
    {
        if (faults.Occurs(FaultKind.IgnoreSetting))
        {
            return null;
        }

        if (faults.IsIdle || setting is not NumberSetting number)
        {
            return value;
        }

        var coarse = number.Nearest(Math.Round(value / (10 * number.Step)) * 10 * number.Step);
        if (coarse != value && faults.Occurs(FaultKind.RoundSetting))
        {
            return coarse;
        }

        var cap = number.Nearest(number.Min + ((number.Max - number.Min) / 5));
        return value > cap && faults.Occurs(FaultKind.ClampSetting) ? cap : value;
    }

    /// <summary>The text that an instrument really gives for a number in a unit.</summary>
    public static string ReportedValue(this FaultInjector faults, string number, string unit)
    {
        if (faults.Occurs(FaultKind.NotANumber))
        {
            return faults.OneOf("9.91E37", "9.91E+37", "9.9E37", "-9.9E37", "NAN");
        }

        return unit.Length > 0 && faults.Occurs(FaultKind.UnitSuffix) ? number + faults.OneOf(" ", "") + unit : number;
    }
}
