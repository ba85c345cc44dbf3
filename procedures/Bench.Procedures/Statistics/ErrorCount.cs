namespace Bench.Procedures;

/// <summary>The errors at one setting of a knob, by any criterion: from one reading, or from several added up.</summary>
/// <param name="SettingDb">The knob's setting.</param>
/// <param name="Errors">The errors, weighted as <see cref="ErrorRate"/> says.</param>
/// <param name="AtReference">The errors that the same test would give at the reference ratio.</param>
/// <param name="TimeS">When.</param>
internal readonly record struct ErrorCount(double SettingDb, double Errors, double AtReference, double TimeS)
{
    /// <summary>The natural logarithm of the error ratio over its reference value.</summary>
    public double LogExcess => Math.Log(Errors / AtReference);

    /// <summary>How many decades the error ratio lies above its reference value.</summary>
    public double Decades => LogExcess / Math.Log(10);

    public bool Fails => Errors > AtReference;

    /// <summary>One count for each setting.</summary>
    public static List<ErrorCount> BySetting(IEnumerable<ErrorCount> counts)
    {
        var sums = new Dictionary<double, ErrorCount>();
        foreach (var count in counts)
        {
            sums[count.SettingDb] = sums.TryGetValue(count.SettingDb, out var sum) ? sum.Plus(count) : count;
        }

        return [.. sums.Values];
    }

    public ErrorCount Plus(ErrorCount other)
    {
        var atReference = AtReference + other.AtReference;
        return new(SettingDb, Errors + other.Errors, atReference, double.Lerp(TimeS, other.TimeS, other.AtReference / atReference));
    }
}
