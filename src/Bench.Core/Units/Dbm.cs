namespace Bench.Core;

/// <summary>An absolute power, in decibels above 1 mW. Two of them cannot be added.</summary>
/// <param name="Value">The level in dBm.</param>
public readonly record struct Dbm(double Value)
{
    /// <summary>The same power in milliwatts.</summary>
    public double ToMilliwatts() => Math.Pow(10, Value / 10);

    /// <summary>A power in milliwatts, in dBm.</summary>
    public static Dbm FromMilliwatts(double milliwatts) => new(10 * Math.Log10(milliwatts));

    /// <summary>One level relative to another.</summary>
    public static Db operator -(Dbm a, Dbm b) => new(a.Value - b.Value);

    /// <summary>A level after a gain.</summary>
    public static Dbm operator +(Dbm level, Db gain) => new(level.Value + gain.Value);

    /// <inheritdoc />
    public override string ToString() => $"{Numbers.Format(Value, "0.00")} dBm";
}
