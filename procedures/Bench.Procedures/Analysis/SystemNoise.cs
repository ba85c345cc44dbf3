namespace Bench.Procedures;

/// <summary>The article's S: noise that stays the same when the signal and the added noise change.</summary>
/// <param name="Share">S over A0.</param>
/// <param name="U95">The uncertainty of that share.</param>
internal sealed record SystemNoise(double Share, double U95)
{
    // The modulator's step and the attenuator's are both trusted to this, since their errors read as S.
    const double StepsU95Db = 0.3;

    /// <summary>Null unless the threshold at a lower level has moved by more than the errors explain.</summary>
    public static SystemNoise? Of(SetUpRecord setUp, Scatter scatter)
    {
        if (setUp.LowLevelSearches.LastOrDefault(search => search.Fit is not null) is not { Fit: { } fit } low
            || low.Started.LevelDropDb is not (> 0 and var dropDb)
            || setUp.ReferenceAt(fit.TimeS) is not { } reference)
        {
            return null;
        }

        // A0 + S = Q at the full level, and A0' + S·drop = Q at the lower one.
        var shiftDb = low.TrueAttenuationDb - reference.AttenuationDb - (setUp.SetUp.NoiseIsCn ? 0 : dropDb) ?? 0;
        var u95Db = Uncertainty.Combine(scatter.U95(fit.SettingVariance + reference.Variance), StepsU95Db, UnseenErrorDb(low));
        var remaining = new Db(-shiftDb).ToRatio();
        var growth = new Db(dropDb).ToRatio() - 1;
        var leastShare = setUp.LowLevelSearches.Max(LeastShareShownBy);
        if (shiftDb <= u95Db && leastShare == 0)
        {
            return null;
        }

        return new(Math.Max(leastShare, (1 - remaining) / growth), remaining * u95Db * ThresholdFit.NepersPerDb / growth);
    }

    /// <summary>Where the receiver fails with no added noise, S alone has filled the bucket.</summary>
    static double LeastShareShownBy(SearchRecord low) =>
        low is { Ended.Outcome: SearchOutcome.AlwaysFails, Started.LevelDropDb: > 0 and { } dropDb }
        && low.Readings[^1].Ratio is not null
            ? 1 / (new Db(dropDb).ToRatio() - 1)
            : 0;

    /// <summary>An attenuator that is wrong where the meter can see may be as wrong where it cannot.</summary>
    static double UnseenErrorDb(SearchRecord low) =>
        low.SetUp.AttenuatorErrors is { AreCorrected: true, BySetting.Count: > 0 } errors && errors.Near(low.AttenuationDb) is null
            ? 1.2 * errors.BySetting.Max(error => Math.Abs(error.ErrorDb))
            : 0;
}
