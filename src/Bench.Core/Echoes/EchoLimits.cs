namespace Bench.Core;

/// <summary>The delays and levels that Bench accepts for an echo.</summary>
public static class EchoLimits
{
    /// <summary>The longest delay of an echo: ten times the longest DVB-T symbol.</summary>
    public const double LongestDelayUs = 15_000;

    /// <summary>The lowest level of an echo, relative to the direct path.</summary>
    public const double WeakestLevelDb = -200;

    /// <summary>Returns the delay, or throws an <see cref="InputException"/> if it is out of range.</summary>
    public static Delay CheckDelay(double microseconds)
    {
        if (Math.Abs(microseconds) <= LongestDelayUs)
        {
            return new(microseconds);
        }

        throw new InputException(
            $"A delay of {Numbers.Format(microseconds)} µs is beyond the limit of {Numbers.Format(LongestDelayUs)} µs.",
            "Check its unit: us, ns or ms.");
    }

    /// <summary>Returns the level, or throws an <see cref="InputException"/> if it is out of range.</summary>
    public static Db CheckLevel(double decibels) => decibels switch
    {
        > 0 => throw new InputException(
            $"An echo of +{Numbers.Format(decibels)} dB would be stronger than the direct path.",
            $"Levels are relative to the direct path, so add a minus sign: -{Numbers.Format(decibels)}dB."),
        < WeakestLevelDb => throw new InputException(
            $"An echo of {Numbers.Format(decibels)} dB is below the limit of {Numbers.Format(WeakestLevelDb)} dB.", "Leave that echo out."),
        _ => new(decibels + 0.0),
    };
}
