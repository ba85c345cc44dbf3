using static System.FormattableString;

namespace Bench.Core;

/// <summary>Says where a fitted model's prediction goes beyond what was measured.</summary>
public static class PredictionWarnings
{
    const double LevelMarginDb = 1;
    const double DelayMarginUs = 0.005;
    const int MostNamed = 4;

    /// <summary>One warning for each reason to doubt a prediction for these echoes.</summary>
    public static IEnumerable<string> WarningsFor(this FittedModel receiver, EchoProfile profile)
    {
        if (receiver.Simulated)
        {
            yield return "The model is of a simulated receiver, and describes no real one.";
        }

        if (receiver.DescribesReceiver == false)
        {
            yield return Invariant($"The model describes this receiver only to about {receiver.Misfit.Value:0.0} dB of ENF. ")
                + "The interval is widened for that.";
        }

        if (receiver.DescribesReceiver is null)
        {
            yield return "Too few points were measured to show whether the model describes this receiver. The interval assumes so.";
        }

        if (receiver.NotFixed.Count > 0)
        {
            yield return $"The measurements did not fix: {string.Join(", ", receiver.NotFixed.Select(ModelParameters.Label))}. "
                + "The interval allows for the values that are likely.";
        }

        foreach (var warning in receiver.RangeWarningsFor(profile))
        {
            yield return warning;
        }
    }

    /// <summary>The warnings that depend on the echoes.</summary>
    public static IEnumerable<string> RangeWarningsFor(this FittedModel receiver, EchoProfile profile)
    {
        var outside = profile.Echoes.Where(echo => !IsWithinDelays(receiver, echo)).ToList();
        if (outside.Count > 0 && receiver.Measured is [var first, ..] all)
        {
            yield return $"Outside the delays that were measured, {first.Delay} to {all[^1].Delay}: {List(outside)}. "
                + "The interval assumes that the model applies there too.";
        }

        if (profile.Echoes.Except(outside).Where(echo => IsStrongerThanMeasured(receiver, echo)).ToList() is [_, ..] strong)
        {
            yield return $"Stronger than the echoes that were measured at the nearest delays: {List(strong)}. "
                + "The interval assumes that the noise stays in proportion to the power.";
        }

        if (receiver.LimitRange is var (from, to) && profile.Echoes.Where(echo => IsBetween(echo, from, to)).ToList() is [_, ..] doubtful)
        {
            yield return $"The equaliser limit is somewhere from {from} to {to}, so it may be on either side of {List(doubtful)}. "
                + "The interval covers both cases. Measure that delay to settle it.";
        }
    }

    static bool IsBetween(Echo echo, Delay from, Delay to) =>
        Math.Abs(echo.Delay.Microseconds) > from.Microseconds && Math.Abs(echo.Delay.Microseconds) < to.Microseconds;

    static bool IsWithinDelays(FittedModel receiver, Echo echo) => Before(receiver, echo).Any() && After(receiver, echo).Any();

    static bool IsStrongerThanMeasured(FittedModel receiver, Echo echo) =>
        echo.Level.Value > LevelMarginDb + Math.Max(Before(receiver, echo).Last().Level.Value, After(receiver, echo).First().Level.Value);

    static IEnumerable<Echo> Before(FittedModel receiver, Echo echo) =>
        receiver.Measured.Where(measured => measured.Delay.Microseconds <= echo.Delay.Microseconds + DelayMarginUs);

    static IEnumerable<Echo> After(FittedModel receiver, Echo echo) =>
        receiver.Measured.Where(measured => measured.Delay.Microseconds >= echo.Delay.Microseconds - DelayMarginUs);

    static string List(List<Echo> echoes) =>
        string.Join(", ", echoes.Take(MostNamed)) + (echoes.Count > MostNamed ? Invariant($" and {echoes.Count - MostNamed} more") : "");
}
