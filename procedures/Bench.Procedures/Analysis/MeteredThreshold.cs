namespace Bench.Procedures;

/// <summary>A search's threshold, with the meter's steps in place of the attenuator's.</summary>
/// <param name="AttenuationDb">The true attenuation at the threshold.</param>
/// <param name="SigmaDb">The standard error that the meter's scatter gives it.</param>
/// <param name="ErrorAt">The correction of each setting.</param>
/// <param name="Fit">A fit to the corrected settings, where they do not all have the same error.</param>
internal sealed record MeteredThreshold(double AttenuationDb, double SigmaDb, Func<double, double> ErrorAt, ThresholdFit? Fit = null)
{
    const double UnevenDb = 0.08;

    public static MeteredThreshold? Of(SearchRecord search)
    {
        var errors = search.SetUp.AttenuatorErrors;
        if (errors.BySetting.Count == 0 || search.Readings.Count == 0)
        {
            return null;
        }

        SettingError Nearest(double settingDb) => errors.Nearest(settingDb) ?? default;
        if (search.Started.Knob == Knob.EchoLevel)
        {
            return Shifted(search.Readings[^1].AttenuationDb, [(Nearest(search.Readings[^1].AttenuationDb), 1)]);
        }

        var used = search.FitAsSet?.Sources.Select(source => (Error: Nearest(source.Count.SettingDb), source.Share)).ToList() ?? [];
        var isEven = used.TrueForAll(source => !source.Error.DiffersFrom(used[0].Error, UnevenDb));

        // A wrong step among the earlier search's settings has bent the slope that this one began with.
        var correctedSlope = search.Repeated?.Metered?.Fit?.KnownSlope;
        if (search.FitAsSet is { } fit && isEven && !search.IsIrregular && correctedSlope is null)
        {
            return Shifted(fit.SettingDb, used);
        }

        double ErrorAt(double settingDb) => Nearest(settingDb).ErrorDb;
        var corrected = search.ErrorCounts.ConvertAll(count => count with { SettingDb = count.SettingDb + ErrorAt(count.SettingDb) });
        var mayCross = search.FitAsSet is not null || search.IsIrregular;
        if (mayCross && search.FitOf(corrected, correctedSlope) is { IsSound: true } refit)
        {
            return new(refit.SettingDb, Nearest(refit.SettingDb).SigmaDb, ErrorAt, refit);
        }

        return search.FitAsSet is { } asSet ? Shifted(asSet.SettingDb, used) : null;
    }

    static MeteredThreshold Shifted(double settingDb, List<(SettingError Error, double Share)> sources)
    {
        var shares = sources.Sum(source => source.Share);
        var errorDb = sources.Sum(source => source.Share * source.Error.ErrorDb) / shares;
        var sigmas = sources.GroupBy(source => source.Error).Select(same => same.Key.SigmaDb * same.Sum(source => source.Share) / shares);
        return new(settingDb + errorDb, Uncertainty.Combine(sigmas), _ => errorDb);
    }
}
