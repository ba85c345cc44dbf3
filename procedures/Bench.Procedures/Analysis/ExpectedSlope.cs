namespace Bench.Procedures;

/// <summary>How steeply a search's failure rate is expected to change, from the searches before it.</summary>
internal static class ExpectedSlope
{
    // Receivers' failure rates fall by 3 to 8 decades for each dB.
    const double TypicalLogSigma = 0.42;

    // How far a slope may be from what the bucket gives: on the attenuator, and on an echo's level, whose share is less sure.
    const double BucketLogSigma = 0.2;
    const double LevelLogSigma = 0.6;

    /// <param name="search">The search.</param>
    /// <param name="reference">The last reference before it.</param>
    /// <param name="thresholdDb">Roughly where its threshold is.</param>
    public static SlopePrior Of(SearchRecord search, SearchRecord? reference, double thresholdDb)
    {
        if (search.KnownSlope is { } repeated)
        {
            return Of(repeated, 1, BucketLogSigma / 2);
        }

        if (reference?.FitAsSet is not { } fit)
        {
            return new(search.SetUp.Rate.TypicalDecadesPerDb * Math.Log(10), TypicalLogSigma);
        }

        if (search.Started.Knob == Knob.EchoLevel)
        {
            var backOffDb = search.Readings.LastOrDefault()?.AttenuationDb - fit.SettingDb ?? double.PositiveInfinity;
            return Of(fit.KnownSlope, Math.Max(0.02, 1 - new Db(-backOffDb).ToRatio()), LevelLogSigma);
        }

        // The slope is in proportion to the part of the bucket that is added noise.
        var shiftDb = search.Started.LevelDropDb is null ? thresholdDb - fit.SettingDb : 0;
        return Of(fit.KnownSlope, Math.Clamp(ThresholdShift.NoiseShareOf(search, shiftDb), 0.05, 1), BucketLogSigma);
    }

    static SlopePrior Of(KnownSlope slope, double share, double logSigma) =>
        new(slope.PerDb * share, Uncertainty.Combine(Scatter.Known.Sigma(slope.Variance), logSigma));
}
