namespace Bench.Reports;

/// <summary>What the procedures conclude, in sentences.</summary>
internal static class Findings
{
    public const string Heading = "Findings";

    const int MostListed = 12;

    public static Html Of(Source source) => Notices.List(Sentences(source), MostListed);

    public static Html Of(IReadOnlyList<Source> sources) => Notices.List(Source.Pooled(sources, Sentences), MostListed * sources.Count);

    /// <summary>The figure to open with where no END was measured: the first finding's.</summary>
    public static (string What, string Figure) Headline(Source source)
    {
        foreach (var job in source.Session.Results.Jobs)
        {
            if (job.Findings.Select(Headline).FirstOrDefault(headline => headline is not null) is var (what, figure))
            {
                return (source.Criteria.Count > 1 ? $"{what} (by {job.Points[0].Criterion.Description})" : what, figure);
            }
        }

        return ("", source.Points.Count == 0 ? "No results" : Show.Count(source.Points.Count, "point"));
    }

    static List<string> Sentences(Source source)
    {
        var severalSignals = source.HasSeveralSignals;
        return [..
            from job in source.Session.Results.Jobs
            let ofAllDelays = Sentence([.. job.Findings.OfType<EchoNoiseFinding>()])
            from sentence in job.Findings.Select(finding => Sentence(finding, job.Model)).Prepend(ofAllDelays)
            where sentence is not null
            let named = source.Criteria.Count > 1 ? $"By {job.Points[0].Criterion.Description}: {sentence}" : sentence
            select severalSignals ? $"{Show.Signal(job.Job.Signal)}: {named}" : named];
    }

    static (string, string)? Headline(Finding finding) => finding switch
    {
        EchoNoiseFinding noise =>
            ($"ENF/P: the noise of a {Show.Delay(noise.DelayUs)} echo divided by its power", Show.Power(noise.EnfAgainstPower.Slope)),
        EchoPairFinding pair =>
            ($"Total power of two echoes at an END_direct of {Show.Setting(pair.EndDirectDb, "dB")}", Show.Power(pair.TotalEchoPower)),
        ToleranceFinding { Tolerates0DbUpToUs: { } delay } => ("A 0 dB echo is received at the delays tried up to", Show.Delay(delay)),
        ToleranceFinding { EqualiserLimitUs: { } limit } => ("The equaliser's limit", Microseconds(limit)),
        ModelFit fit when !fit.Receiver.NotFixed.Contains(ModelParameter.RPerP) =>
            ("R/P of the fitted model: a short echo's noise over its power", Show.Power(fit.Receiver.EstimateOf(ModelParameter.RPerP))),
        _ => null,
    };

    static string? Sentence(List<EchoNoiseFinding> delays)
    {
        if (delays.Count == 0)
        {
            return null;
        }

        var nonLinear = delays.Where(noise => !noise.EnfAgainstPower.IsStraight).Select(noise => Show.Delay(noise.DelayUs)).ToList();
        var shape = nonLinear.Count == 0
            ? "An echo's noise is proportional to its power at each delay tried."
            : $"An echo's noise is not proportional to its power at {string.Join(", ", nonLinear)}.";
        return delays.Find(noise => noise is { RPerP: not null, PredictedRPerP: > 0 }) is { } first
            ? $"{shape} R/P is {Show.Power(first.RPerP)}; the model says {Show.Power(first.PredictedRPerP)}."
            : shape;
    }

    static string? Sentence(Finding finding, EchoModel model) => finding switch
    {
        EchoPairFinding pair =>
            $"The noise of the {Show.Delay(pair.FirstDelayUs)} and {Show.Delay(pair.SecondDelayUs)} echoes "
            + (pair.SecondAgainstFirst.IsStraight ? "adds, within the uncertainty." : "does not simply add.")
            + $" At an END_direct of {Show.Setting(pair.EndDirectDb, "dB")} their powers total {Show.Power(pair.TotalEchoPower)}"
            + " on average.",
        ToleranceFinding tolerance =>
            (tolerance.Tolerates0DbUpToUs is { } delay
                ? $"A 0 dB echo is received at the delays tried up to {Show.Delay(delay)}."
                : "A 0 dB echo is not received at the shortest delay tried.")
            + (tolerance.EqualiserLimitUs is { } limit
                ? $" An echo is all noise from {Microseconds(limit)}; the model says {Show.EqualiserLimit(model)}."
                : ""),
        MultiEchoFinding multi =>
            $"The single echoes' ENFs add up to {Show.Power(multi.SumOfEnfs)}, and all together give {Show.Power(multi.WholeEnf)}: "
            + $"they {(multi.AddsUp ? "agree" : "differ")}. The model says {Show.Power(multi.PredictedEnf)}.",
        _ => null,
    };

    static string Microseconds(Estimate delay) => $"{Show.Number(delay.Value, "0.#")} ± {Show.Number(delay.U95, "0.#")}".In("µs");
}
