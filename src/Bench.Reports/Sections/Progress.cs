namespace Bench.Reports;

/// <summary>Says, above all else, that a session is not finished.</summary>
internal static class Progress
{
    public static Html Banner(Source source)
    {
        var session = source.Session;
        if (session.State == SessionState.Complete)
        {
            return Html.Empty;
        }

        var (tone, lead) = session.State switch
        {
            SessionState.Running => ("live", "This run is in progress, and the page reloads itself."),
            SessionState.Interrupted => ("doubt", "This run was interrupted."),
            SessionState.Failed => ("bad", "This run was stopped by an error."),
            _ => ("doubt", "This run has no end: it was killed, lost its power, or is still going on elsewhere."),
        };
        var reached = source.Points.Count == 0
            ? "No point is finished."
            : $"It has {Show.Count(source.Points.Count, "point")}, from {Numbers.Format(session.Results.Jobs.Count)} of its "
                + $"{Show.Count(session.Plan.Jobs.Count, "job")}.";
        var resume = session.State == SessionState.Running
            ? Html.Empty
            : Html.Of($" <code>bench resume</code> on its folder measures the rest.");
        var error = session is { State: SessionState.Failed, Results.Errors: [.., var last] } ? Html.Of($"<p>{last}</p>") : Html.Empty;
        return Html.Of($"<div class=\"banner {tone:plain}\"><p><b>{source.Legend(lead)}</b> {reached}{resume}</p>{error}</div>");
    }
}
