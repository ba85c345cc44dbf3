namespace Bench.Core;

/// <summary>A time on the scale of a symbol, which <see cref="TimeSpan"/> is too coarse to represent.</summary>
/// <param name="Microseconds">The time in µs. An echo with a negative delay comes before the direct path.</param>
public readonly record struct Delay(double Microseconds)
{
    /// <summary>The same time in seconds.</summary>
    public double Seconds => Microseconds / 1e6;

    /// <inheritdoc />
    public override string ToString() => $"{Numbers.Format(Microseconds, "0.####")} µs";
}
