using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>What a fit leaves open, with what to measure for it, and where the model misses the receiver.</summary>
internal static class FitWarnings
{
    const double NotableCnRefDb = 0.3;

    // As a part of the useful symbol. Up to this far beyond the guard interval, the two rules for ISI agree within 3 %.
    const double RulesDifferFrom = 0.05;

    public static IEnumerable<string> Of(FitData data, FittedModel receiver, IReadOnlyList<FitResidual> residuals)
    {
        if (receiver.DescribesReceiver == false)
        {
            var worst = residuals.MaxBy(point => Math.Abs(point.Enf.Value - point.FittedEnf) / (point.FittedEnf + point.Enf.U95));
            yield return "The model does not describe this receiver within the uncertainty of the points. "
                + (worst?.ResidualDb is { } missDb ? Invariant($"The ENF of {worst.Echoes} is {missDb:+0.0;-0.0} dB from the fit. ") : "")
                + Invariant($"The intervals of predictions are widened by {receiver.Misfit.Value:0.0} dB of ENF.");
        }

        if (receiver.DescribesReceiver is null)
        {
            yield return "There are too few points to show whether the model describes this receiver. Add 'bench run characterise'.";
        }

        foreach (var warning in NotFixed(receiver))
        {
            yield return warning;
        }

        var cnRefs = data.MeasuredCnRefs.Select(cn => cn.Value).DefaultIfEmpty().ToList();
        if (cnRefs.Max() - cnRefs.Min() > NotableCnRefDb)
        {
            yield return Invariant($"C/N_REF was measured as {cnRefs.Min():0.0} dB in one set-up and {cnRefs.Max():0.0} dB in another. ")
                + "The model has one value, with a wider uncertainty. Check that the points are of one receiver, at one signal level.";
        }

        if (data.Results.Where(point => point.Row.Status == PointStatus.LosesLock).MinBy(point => point.Row.EchoLevelDb) is { } lost)
        {
            yield return $"The receiver loses lock with an echo stronger than {lost.Echoes}. The model does not predict a loss of lock.";
        }

        if (data.TooStrong > 0)
        {
            yield return "Points whose echoes' amplitudes add up to more than the direct path's are outside the model, "
                + Invariant($"and were left out: {data.TooStrong} in all.");
        }
    }

    static IEnumerable<string> NotFixed(FittedModel receiver)
    {
        var misfitMatters = receiver.DescribesReceiver == false ? " While the model misses the points, more of them may not help." : "";
        foreach (var parameter in receiver.NotFixed)
        {
            var (what, remedy) = Advice(parameter, receiver);
            yield return $"{what}{(parameter == ModelParameter.CnRef ? "" : misfitMatters)} {remedy}";
        }

        if (!receiver.IsiIsFixed && BeyondGuard(receiver) > RulesDifferFrom)
        {
            yield return $"The points do not tell the two rules for ISI apart, so the intervals of predictions cover both.{misfitMatters} "
                + $"Measure a long echo that is still equalised: {Tolerance(receiver, LongEqualisedUs(receiver))}";
        }
    }

    /// <summary>How far beyond the guard interval an echo may still be equalised, as a part of the useful symbol.</summary>
    static double BeyondGuard(FittedModel receiver)
    {
        var (limit, mode) = (receiver.LimitRange?.To ?? receiver.Model.EqualiserLimit, receiver.Model.Mode);
        return (limit.Microseconds - mode.GuardTime.Microseconds) / mode.UsefulTime.Microseconds;
    }

    static double LongEqualisedUs(FittedModel receiver) =>
        (receiver.Model.Mode.GuardTime.Microseconds + (2 * receiver.Model.EqualiserLimit.Microseconds)) / 3;

    static (string What, string Remedy) Advice(ModelParameter parameter, FittedModel receiver)
    {
        var mode = receiver.Model.Mode;
        var (guard, useful) = (mode.GuardTime.Microseconds, mode.UsefulTime.Microseconds);
        var limit = receiver.Model.EqualiserLimit.Microseconds;
        return (parameter, receiver.LimitRange) switch
        {
            (ModelParameter.CnRef, _) => (
                "C/N_REF was not measured, so it is only inferred from the ISI. R/P depends on it, and the predicted ENDs do not.",
                "Run 'bench run cn-ref' with a power meter, and add that session."),
            (ModelParameter.RPerP, _) => (
                "The points do not fix R/P.",
                $"Measure an echo inside the guard interval: {End(receiver, guard / 4)}"),
            (ModelParameter.SyncOffset, _) when BeyondGuard(receiver) <= 0 => (
                "The points do not fix the sync offset.",
                "No echo can show it, because the equaliser fails inside the guard interval."),
            (ModelParameter.SyncOffset, _) => (
                "The points do not fix the sync offset.",
                $"That needs R/P, and an echo just beyond the guard interval: {End(receiver, guard + (0.008 * useful))}"),
            (ModelParameter.EqualiserLimit, var (from, to)) => (
                $"The points do not fix the equaliser limit: it is somewhere from {from} to {to}.",
                "Measure delays in that range: "
                + Tolerance(receiver, Quarters(from.Microseconds, Math.Min(to.Microseconds, from.Microseconds + (0.45 * useful))))),
            _ => (
                $"The points do not fix the {parameter.Label()}.",
                $"Measure more delays on both sides of the equaliser limit: {Tolerance(receiver, Quarters(0.6 * limit, 1.5 * limit))}"),
        };
    }

    static double[] Quarters(double from, double to) => [.. Enumerable.Range(1, 3).Select(i => from + ((to - from) * i / 4))];

    static string End(FittedModel receiver, double delayUs)
    {
        var delay = ChannelResponse.NearestWholeRipples(new(delayUs), receiver.Model.Mode);
        var levelDb = Math.Floor(receiver.Model.LargestEcho(delay).Value) - 4;
        return Invariant($"bench run end --echo {delay.Microseconds:0.##}us:{levelDb}dB{SignalFlags(receiver)}");
    }

    static string Tolerance(FittedModel receiver, params double[] delaysUs) =>
        $"bench run tolerance --delays {string.Join(',', delaysUs.Select(us => Invariant($"{us:0.#}us")))}{SignalFlags(receiver)}";

    static string SignalFlags(FittedModel receiver) => (receiver.Model.Mode == DvbtMode.Uk ? "" : $" --mode {receiver.Model.Mode}")
        + (receiver.Criterion == Criterion.Ber ? "" : $" --criterion {receiver.Criterion}");
}
