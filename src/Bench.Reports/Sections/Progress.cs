namespace Bench.Reports;

/// <summary>Says, at the top of the report, that a session is not finished.</summary>
internal static class Progress
{
    public static Html Banner(Source source, DateTimeOffset now)
    {
        var session = source.Session;
        if (session.State == SessionState.Complete)
        {
            return Html.Empty;
        }

        var written = Show.Time(now, "yyyy-MM-dd HH:mm:ss");
        var resume = Html.Of($"To measure the remaining points, run <code>bench resume</code> on its folder.");
        var (tone, lead, next) = session.State switch
        {
            // A run that is killed cannot remove this banner, so the time shows whether it is still true.
            SessionState.Running =>
                ("live", "This run is in progress.", Html.Of($"This page reloads itself, and was written at {written}.")),
            SessionState.Interrupted => ("doubt", "This run was interrupted.", resume),
            SessionState.Failed => ("bad", "This run was stopped by an error.", Html.Empty),
            _ => ("doubt", "This run did not finish: it was killed, the power failed, or it is still running elsewhere.", resume),
        };
        var error = Html.Join(session.State == SessionState.Failed ? Causes(source).Select(text => Html.Of($"<p>{text}</p>")) : []);
        return Html.Of($"<div class=\"banner {tone:plain}\"><p><b>{source.Legend(lead)}</b> {Reached(source)} {next}</p>{error}</div>");
    }

    // The last errors may say only that the run gave up, and that RF may be on. The last point then says why.
    static IEnumerable<string> Causes(Source source) => source.Points.TakeLast(1).Where(point => point.Row.Status == PointStatus.Failed)
        .Select(point => point.Row.Note).OfType<string>().Concat(source.Session.Results.Errors.TakeLast(2)).Distinct();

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
