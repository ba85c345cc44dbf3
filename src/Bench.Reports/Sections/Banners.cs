namespace Bench.Reports;

/// <summary>What stands above the results: an unsafe rack, an unfinished run, and a calibration that has run out.</summary>
internal static class Banners
{
    static readonly Html Resume = Html.Of($"To measure the remaining points, run <code>bench resume</code> on its folder.");

    public static Html Of(IReadOnlyList<Source> sources, DateTimeOffset now) =>
        Html.Join([.. sources.Select(Safety), .. sources.Select(source => Progress(source, now)), Calibration(sources)]);

    static Html Safety(Source source) => source.Session.Results.SafetyErrors is [_, ..] errors
        ? Banner("bad", source.Named("Check the rack: RF may still be on."), Html.Empty, errors)
        : Html.Empty;

    static Html Progress(Source source, DateTimeOffset now)
    {
        var session = source.Session;
        var failed = source.Points.Count(point => point.Row.Status == PointStatus.Failed);
        if (session.State == SessionState.Complete && failed == 0)
        {
            return Html.Empty;
        }

        var written = Show.Time(now, "yyyy-MM-dd HH:mm:ss");
        var (tone, lead, next) = session.State switch
        {
            // A run that is killed cannot remove this banner, so the time shows whether it is still true.
            SessionState.Running =>
                ("live", "This run is in progress.", Html.Of($"This page reloads itself, and was written at {written}.")),
            SessionState.Complete => ("doubt", $"This run is unfinished: {Show.Count(failed, "point")} could not be measured.", Resume),
            SessionState.Interrupted => ("doubt", "This run was interrupted.", Resume),
            SessionState.Failed => ("bad", "This run was stopped by an error.", Html.Empty),
            _ => ("doubt", "This run did not finish: it was killed, the power failed, or it is still running elsewhere.",
                Html.Of($"RF may still be on. {Resume}")),
        };
        var causes = session.State == SessionState.Failed ? Causes(source) : [];
        return Banner(tone, source.Named(lead), Html.Of($"{Reached(source)} {next}"), causes);
    }

    static Html Calibration(IReadOnlyList<Source> sources)
    {
        var doubts = Source.Pooled(sources, source => source.Calibrations.Select(status => status.Doubt).OfType<string>());
        return doubts.Count == 0 ? Html.Empty : Banner("doubt", "Not every instrument was in calibration.", string.Join(' ', doubts), []);
    }

    static Html Banner(string tone, string lead, Html rest, IEnumerable<string> details)
    {
        var paragraphs = Html.Join(details.Select(text => Html.Of($"<p>{text}</p>")));
        return Html.Of($"<div class=\"banner {tone:plain}\"><p><b>{lead}</b> {rest}</p>{paragraphs}</div>");
    }

    // The last errors may say only that the run gave up. The last point then says why.
    static IEnumerable<string> Causes(Source source)
    {
        var results = source.Session.Results;
        var ofLastPoint = source.Points.TakeLast(1).Where(point => point.Row.Status == PointStatus.Failed).Select(point => point.Row.Note);
        return ofLastPoint.OfType<string>().Concat(results.Errors.Except(results.SafetyErrors).TakeLast(2)).Distinct();
    }

    static string Reached(Source source)
    {
        var (measured, jobs) = (source.Points.Count(point => !point.IsUnmeasured), source.Session.Plan.Jobs.Count);
        if (measured == 0)
        {
            return "No point is measured.";
        }

        var last = source.Points[^1].Row;
        var job = jobs == 1 ? "" : $", and reached job {Numbers.Format(last.Job)} of {Numbers.Format(jobs)} ({last.Procedure})";
        return $"It has measured {Show.Count(measured, "point")}{job}.";
    }
}
