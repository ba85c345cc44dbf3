namespace Bench.Procedures;

/// <summary>The adaptive search's looks to either side of the threshold, which measure the slope of the BER.</summary>
internal sealed class SlopeLooks(Probe probe)
{
    /// <summary>How far from the reference BER they aim.</summary>
    public const double Decades = 0.4;

    const int Most = 24;
    const double Correction = 1.6;

    int taken;
    double reach = Decades;
    bool noisySideLosesLock;

    /// <summary>The length of their gates, with those of the approach, which served the same end.</summary>
    public double CountedS { get; private set; } = probe.CountedS;

    /// <summary>Whether more of them are unlikely to help.</summary>
    public bool AreSpent => taken >= Most;

    public async Task TakeAsync(ThresholdFit? fit, double centreDb, TimeSpan gate, CancellationToken ct)
    {
        var dial = probe.Dial;
        double Side(int towardsNoise)
        {
            var aimed = fit is null
                ? dial.Turn(centreDb, towardsNoise * reach / (dial.DecadesPerDb * Math.Max(0.1, dial.Share)))
                : dial.Nearest(fit.SettingAt(towardsNoise * Math.Min(reach, Decades)));
            return aimed == centreDb ? dial.Turn(centreDb, towardsNoise * dial.StepDb) : aimed;
        }

        // Taking sides in turn cancels the curve's bend, but a side that the range cuts short is of little use.
        var (quiet, noisy) = (Side(-1), Side(1));
        var useNoisy = fit is null
            ? taken % 2 == 0 || quiet == centreDb
            : -fit.DecadesAt(quiet) < fit.DecadesAt(noisy) / 2 || (taken % 2 == 1 && fit.DecadesAt(noisy) > -fit.DecadesAt(quiet) / 2);
        useNoisy &= !noisySideLosesLock && noisy != centreDb;

        var before = probe.CountedS;
        var decades = await probe.LookAsync(useNoisy ? noisy : quiet, gate, ct);
        noisySideLosesLock |= double.IsPositiveInfinity(decades) && useNoisy;
        (CountedS, taken) = (CountedS + probe.CountedS - before, taken + 1);

        // The curve can be far steeper or flatter than expected, so each look corrects the aim of the next.
        reach *= Math.Abs(decades) > Correction * Decades ? 1 / Correction : Math.Abs(decades) < Decades / Correction ? Correction : 1;
    }
}
