namespace Bench.Procedures;

/// <summary>The adaptive search's readings to either side of the threshold, which measure the slope of the BER.</summary>
internal sealed class SlopeReadings(SearchState search)
{
    /// <summary>How far from the reference BER they aim.</summary>
    public const double Decades = 0.4;

    const double UsableError = 0.4;
    const double Correction = 1.6;

    int taken;
    double reach = Decades;
    bool noisySideLosesLock;

    /// <summary>The length of their gates, with those of the approach, which served the same end.</summary>
    public double CountedS { get; private set; } = search.CountedS;

    /// <summary>
    /// Whether more of them are unlikely to help. An echo's level gets fewer, since its slope is no part of the END's error.
    /// </summary>
    public bool AreSpent => taken >= (search.Range.Knob == Knob.EchoLevel ? 6 : 24);

    /// <summary>
    /// Whether the slope is known well enough to steer by. A strong echo's curve can be too flat for that ever to come true.
    /// </summary>
    public bool AreEnough => search.SlopeError <= UsableError || (AreSpent && search.Range.Knob == Knob.EchoLevel);

    public async Task TakeAsync(ThresholdFit? fit, double centreDb, TimeSpan gate, CancellationToken ct)
    {
        var range = search.Range;
        double Side(int towardsNoise)
        {
            var aimed = fit is null
                ? range.Turn(centreDb, towardsNoise * reach / (range.DecadesPerDb * Math.Max(0.1, range.Share)))
                : range.Nearest(fit.SettingAt(towardsNoise * Math.Min(reach, Decades)));

            // Further off, a strong echo's curve says nothing of the slope at the threshold.
            var (centre, furthest) = (range.Knob.PowerOf(centreDb), 0.5 / range.Knob.Saturation());
            aimed = centre - range.Knob.PowerOf(aimed) > furthest ? range.Nearest(range.Knob.SettingOf(centre - furthest)) : aimed;
            return aimed == centreDb ? range.Turn(centreDb, towardsNoise * range.StepDb) : aimed;
        }

        // Taking sides in turn cancels the curve's bend, but a side that the range cuts short is of little use.
        var (quiet, noisy) = (Side(-1), Side(1));
        var useNoisy = fit is null
            ? taken % 2 == 0 || quiet == centreDb
            : -fit.DecadesAt(quiet) < fit.DecadesAt(noisy) / 2 || (taken % 2 == 1 && fit.DecadesAt(noisy) > -fit.DecadesAt(quiet) / 2);
        useNoisy &= !noisySideLosesLock && noisy != centreDb;

        var before = search.CountedS;
        var decades = await search.ReadAsync(useNoisy ? noisy : quiet, gate, ct);
        noisySideLosesLock |= double.IsPositiveInfinity(decades) && useNoisy;
        CountedS += search.CountedS - before;
        taken++;

        // The curve can be far steeper or flatter than expected, so each reading corrects the aim of the next.
        reach *= Math.Abs(decades) > Correction * Decades ? 1 / Correction : Math.Abs(decades) < Decades / Correction ? Correction : 1;
    }
}
