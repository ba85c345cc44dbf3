using static System.FormattableString;

namespace Bench.Procedures;

/// <summary>What a reader must know before trusting a run's figures.</summary>
internal static class RunWarnings
{
    const double NotableDriftDb = 0.2;
    const double NotableCnRefDb = 0.3;
    const double MostGainDb = 0.1;
    const double MostBurstiness = 15 * Scatter.TypicalBurstiness;
    const int MostOfAKind = 3;

    public static IEnumerable<string> Of(List<JobResults> jobs, RunRecord record, ModelSettings model, Scatter scatter, Estimate? drift)
    {
        var rows = jobs.SelectMany(job => job.Points).Select(point => point.Row).ToList();
        foreach (var assumed in rows.Where(row => row.CnRefSource == CnRefSource.Assumed).DistinctBy(row => row.CnRefDb))
        {
            yield return Invariant($"C/N_REF was not measured, and is assumed to be {assumed.CnRefDb:0.0} dB. ")
                + "END does not depend on it, but ENF and the predictions do. Give it with --cn-ref.";
        }

        if (rows.Exists(row => row is { Status: PointStatus.Ok, CnRefDb: null }))
        {
            yield return "C/N_REF cannot be measured with neither a power meter nor a generator's own C/N. Only the attenuation is given.";
        }

        foreach (var doubt in record.SetUps.Select(setUp => DoubtAboutCnRef(setUp, model)).OfType<string>().Take(MostOfAKind))
        {
            yield return doubt;
        }

        foreach (var row in rows.Where(row => row.EndTotalDb + (2 * row.EndU95Db) < -MostGainDb).Take(MostOfAKind))
        {
            yield return Invariant($"Point {row.Point} says the receiver does {-row.EndTotalDb:0.0} dB better with echoes than without. ")
                + "Check that the two were not swapped, that no level changed between them, and the echo simulator's held level.";
        }

        if (record.Searches.Sum(search => search.Fit?.LeftOut) is > 0 and var leftOut)
        {
            yield return Invariant($"Readings that lay far off the curve of the others were left out: {leftOut} in all.");
        }

        if (scatter.Burstiness > MostBurstiness)
        {
            yield return "The readings scatter far more than counting errors explains, which has widened the uncertainty. "
                + "Look for a mistyped reading, or for a level that changed during a search.";
        }

        var counted = jobs.SelectMany(job => job.Points).Where(point => !point.Criterion.CountsFailures);
        if (!scatter.IsMeasured && counted.Any(point => point.Row.Status == PointStatus.Ok))
        {
            yield return "There are too few readings to show their scatter, so the uncertainty assumes that of a typical receiver.";
        }

        if (drift is { } change && Math.Abs(change.Value) > Math.Max(NotableDriftDb, change.U95))
        {
            yield return Invariant($"The no-echo threshold drifted by {change.Value:+0.00;-0.00} dB. The results are corrected for it. ")
                + "Let the rack warm up, or shorten Search:ReferenceInterval.";
        }

        foreach (var jump in record.SetUps.GroupBy(setUp => (setUp.Signal, setUp.Rate)).Select(Jump).OfType<string>().Take(MostOfAKind))
        {
            yield return jump;
        }

        // Of a series at one delay, the strongest echo tests the model most.
        var predicted = jobs.SelectMany(job => job.Points
            .Where(point => point.Knob == Knob.Attenuation || point.Row.PredictedEndTotalDb is not null)
            .GroupBy(point => point.Knob == Knob.Attenuation ? point.Row.Point : (object?)point.Row.DelayUs)
            .Select(series => (series.MaxBy(point => point.Echoes.TotalPower)?.Echoes, job.Model.Mode)));
        foreach (var warning in predicted.Distinct().SelectMany(use => ModelWarnings.For(use.Echoes ?? EchoProfile.None, use.Mode)))
        {
            yield return warning;
        }
    }

    /// <summary>Drift is followed within a set-up. A resume or a later job makes a new one, on a rack that may have changed.</summary>
    static string? Jump(IGrouping<(Signal Signal, ErrorRate Rate), SetUpRecord> setUps)
    {
        // Hand readings may have a reference for each point, made with other cables.
        var onRack = setUps.Where(setUp => setUp is { SetUp.MostAttenuationDb: not null, References.Count: > 0 }).ToList();
        var isMeasured = onRack.TrueForAll(setUp => setUp.MeasuredCnRef is not null);
        var values = onRack.ConvertAll(setUp => isMeasured ? setUp.MeasuredCnRef?.Cn.Value : setUp.References[0].TrueAttenuationDb);
        var figure = isMeasured ? "C/N_REF" : "The no-echo threshold";
        return values.Max() - values.Min() > NotableCnRefDb
            ? Invariant($"{figure} on {setUps.Key.Signal} was {values.Min():0.0} dB at one set-up ")
                + Invariant($"and {values.Max():0.0} dB at another. Each point uses its own, but the receiver or the rack has changed, ")
                + "so the points may not belong together."
            : null;
    }

    static string? DoubtAboutCnRef(SetUpRecord setUp, ModelSettings model) => setUp.MeasuredCnRef switch
    {
        { } measured when setUp.IsBetterThanIdeal() =>
            Invariant($"C/N_REF was measured as {measured.Cn.Value:0.0} dB, but even the standard's ideal receiver needs ")
            + $"{setUp.Signal.Mode.GaussianCn}. It and the ENF are probably wrong, and no limit on C/N is judged. "
            + "Check the meter's filter, or the noise's bandwidth.",
        { } measured when Math.Abs(model.CnRefDb - measured.Cn.Value ?? 0) > NotableCnRefDb =>
            Invariant($"C/N_REF is given as {model.CnRefDb:0.0} dB, but was measured as {measured.Cn.Value:0.0} dB. ")
            + "The ENF uses the given figure, and a limit on C/N the measured one.",
        _ => null,
    };
}
