using System.Text.Json;
using Bench.Procedures;
using Bench.Reports;
using Bench.Sessions;
using static System.FormattableString;

namespace Bench.Lab;

/// <summary>Fits the echo model to the sessions of one receiver, and refuses points that do not belong together.</summary>
internal static class SessionFit
{
    // The points' errors form a full matrix, whose cost grows with the cube of their number.
    const int MostPoints = 1000;

    static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static ModelFit Run(Workspace workspace, IReadOnlyList<string> sessions, FitOptions options)
    {
        var opened = sessions.Select(session => StoredSession.Open(workspace, session)).DistinctBy(session => session.JournalPath).ToList();
        if (options.File is { } name && Path.GetExtension(name).ToLowerInvariant() is ".csv" or ".html" or ".htm" or ".xlsx")
        {
            throw new InputException($"The model is JSON, and {name} is not.", "End its name with .json. For a report, use --report.");
        }

        var summaries = opened.ConvertAll(session => session.Summarise());
        var fit = ReceiverFitter.Fit(DataOf(opened, summaries));
        var devices = summaries.Select(summary => summary.Plan.Device?.Trim()).Where(device => !string.IsNullOrEmpty(device))
            .Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        fit = fit with
        {
            Receiver = fit.Receiver with { Device = devices.Count == 0 ? null : string.Join(" + ", devices) },
            Warnings = [.. WarningsOf(summaries, devices), .. fit.Warnings],
        };
        if (options.Report is { } report)
        {
            workspace.WriteHtml(report, FitSection.PageOf(fit).ToString());
        }

        if (options.File is { } file)
        {
            workspace.WriteFile(file, writer => writer.Write(ModelFile.ToJson(fit.Receiver).ToJsonString(Indented) + "\n"));
        }

        return fit;
    }

    static FitData DataOf(List<StoredSession> opened, List<SessionSummary> summaries)
    {
        var sessions = opened.Zip(summaries, (stored, summary) => ((string?)summary.Name, Points: ResultsOf(stored, summary))).ToList();
        var rows = summaries.SelectMany(summary => summary.Results.Jobs.SelectMany(job => job.Points
            .Where(point => point.Row.Status.IsResult()).Select(point => (summary, job.Job.Signal.Mode, point.Criterion)))).ToList();
        RefuseMixture(rows.Select(row => (row.summary.Name, $"the mode {row.Mode}")), "A model is for one mode.");
        RefuseMixture(rows.Select(row => (row.summary.Name, $"the criterion '{row.Criterion}'")), "Each criterion has its own thresholds.");
        RefuseMixture(
            rows.Select(row => (row.summary.Name, row.summary.Simulated ? "a simulated receiver" : "a real receiver")),
            "A model is for one receiver.");

        var data = new FitData(rows.Count > 0 ? rows[0].Mode : DvbtMode.Uk, sessions);
        if (!data.Figures.Any())
        {
            throw new InputException(
                "There is nothing to fit: no point has both an ENF and known echoes within the model's range.",
                "Measure the receiver with 'bench run characterise', and fit that session.");
        }

        return data.Points.Count <= MostPoints ? data : throw new InputException(
            Invariant($"These sessions have {data.Points.Count} points, and a fit takes {MostPoints} at most."), "Give fewer sessions.");
    }

    static IReadOnlyList<MeasuredPoint> ResultsOf(StoredSession stored, SessionSummary summary) =>
        [.. RunAnalysis.PointsOf(summary.Plan, stored.Method, stored.Record, summary.Simulated).SelectMany(job => job.Points)];

    static void RefuseMixture(IEnumerable<(string Session, string Kind)> rows, string why)
    {
        if (rows.DistinctBy(row => row.Kind).Take(2).ToList() is [var one, var other])
        {
            throw new InputException(
                one.Session == other.Session
                    ? $"{one.Session} has points for both {one.Kind} and {other.Kind}. {why}"
                    : $"{one.Session} is for {one.Kind}, and {other.Session} for {other.Kind}. {why}",
                "Fit only sessions that agree in this, or measure one with 'bench run characterise'.");
        }
    }

    static IEnumerable<string> WarningsOf(List<SessionSummary> summaries, List<string?> devices)
    {
        if (devices.Count > 1)
        {
            yield return $"The sessions name different devices ({string.Join(", ", devices)}), and are fitted as if they were one. "
                + "The model may describe none of them.";
        }

        foreach (var summary in summaries.Where(summary => summary.State != SessionState.Complete))
        {
            yield return $"{summary.Name}: {summary.State.Keyword()} session. Only what was measured is fitted.";
        }

        var unknown = summaries.SelectMany(summary => summary.Results.Jobs).SelectMany(job => job.Points)
            .Count(point => !point.Row.Status.IsResult() || !point.Echoes.ArePathsKnown());
        if (unknown > 0)
        {
            yield return Invariant($"Points with no figure, or whose echoes are not known, were left out: {unknown} in all.");
        }
    }
}
