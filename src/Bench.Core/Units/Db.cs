namespace Bench.Core;

/// <summary>A ratio of two powers, in decibels.</summary>
/// <param name="Value">The number of decibels.</param>
public readonly record struct Db(double Value)
{
    /// <summary>The same ratio as a linear power ratio.</summary>
    public double ToRatio() => Math.Pow(10, Value / 10);

    /// <summary>A linear power ratio, in decibels.</summary>
    public static Db FromRatio(double ratio) => new(10 * Math.Log10(ratio));

    /// <summary>Two gains in series.</summary>
    public static Db operator +(Db a, Db b) => new(a.Value + b.Value);

    /// <summary>One ratio relative to another.</summary>
    public static Db operator -(Db a, Db b) => new(a.Value - b.Value);

    /// <summary>The inverse ratio.</summary>
    public static Db operator -(Db a) => new(0 - a.Value);

    /// <inheritdoc />
    public override string ToString() => $"{Numbers.Format(Value, "0.00")} dB";
}
