using Bench.Reports;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>The HTML report of one session, or the comparison of several.</summary>
internal static class SessionReport
{
    public const string ComparisonFile = "comparison.html";

    const string Section = nameof(BenchSettings.Report) + ":";

    public static string Render(IReadOnlyList<SessionSummary> sessions) => HtmlReport.Render(sessions, defaults: SettingsLoader.Defaults);

    /// <summary>Says in the evening what the report would flag in the morning.</summary>
    public static void WarnOfCalibration(Workspace workspace, ReportSettings report, DateTimeOffset now)
    {
        foreach (var status in CalibrationStatus.Of(report, now, now).Where(status => status.Doubt is not null))
        {
            workspace.Warn($"{status.Doubt} The report will say so. If that is wrong, correct Report:Calibration:{status.Role}.");
        }
    }

    public static void Write(Workspace workspace, IReadOnlyList<string> sessions, ReportOptions options)
    {
        if (options.Overrides.Values.FirstOrDefault(setting => !IsOfReport(setting.Key)) is { } other)
        {
            throw new InputException(
                $"{other.Source}: {PlainText.Quote(other.Key)} is not a setting of the report.",
                "Give only keys that begin with Report:, such as Report:Number. 'bench replay' calculates with other settings.");
        }

        var stored = sessions.Select(session => StoredSession.Open(workspace, session)).DistinctBy(session => session.JournalPath).ToList();
        if (stored.Count == 0)
        {
            throw new InputException("There is no session to report.", "Give at least one session's folder.");
        }

        var replacesOwnReport = options.File is null && stored.Count == 1;
        using var folderLock = replacesOwnReport ? LockFolder(stored[0]) : null;
        foreach (var session in stored.Where(session => session.Journal.State != SessionState.Complete))
        {
            var journal = workspace.Shorten(session.JournalPath);
            workspace.Warn($"{journal}: {session.Journal.State.Keyword()} session. Only what was measured is shown.");
        }

        var html = Render(stored.ConvertAll(session => WithOverrides(workspace, session.Summarise(), options.Overrides)));
        var file = replacesOwnReport ? workspace.Shorten(ReportBeside(stored[0].JournalPath)) : options.File;
        workspace.WriteHtml(file ?? ComparisonFile, html);
        if (options.PlotsFolder is { } folder)
        {
            foreach (var plot in PlotFiles.Of(html))
            {
                workspace.WriteFile(Path.Combine(folder, plot.Name), writer => writer.Write(plot.Svg));
            }
        }
    }

    static bool IsOfReport(string key) => key.StartsWith(Section, StringComparison.OrdinalIgnoreCase);

    /// <summary>A settings file may describe a whole rack, of which only the section <c>Report</c> is taken.</summary>
    static SessionSummary WithOverrides(Workspace workspace, SessionSummary session, SettingOverrides overrides)
    {
        if (overrides is { File: null, Values: [] })
        {
            return session;
        }

        var recorded =
            session.Settings.Where(pair => IsOfReport(pair.Key)).Select(pair => new FlatValue(pair.Key, pair.Value, session.Name));
        var report = SettingsLoader.Load(workspace, overrides, SettingsLayer.OfValues(recorded, session.Name)).Report;
        var changed = FlatKeys.Of(report).Where(pair => pair.Value is not null)
            .Select(pair => KeyValuePair.Create(Section + pair.Key, pair.Value!));
        return session with { Settings = session.Settings.Where(pair => !IsOfReport(pair.Key)).Concat(changed).ToDictionary() };
    }

    /// <summary>The report of a running session reloads itself in the browser. One written here would stop that.</summary>
    static SessionFolder LockFolder(StoredSession session)
    {
        try
        {
            return SessionFolder.Reopen(session.JournalPath);
        }
        catch (InputException error)
        {
            throw new InputException(error.Cause, "Name another file with -o. A run keeps its own report.html up to date.", error);
        }
    }

    /// <summary>A journal that was renamed may share its folder with others, so its report takes its name.</summary>
    static string ReportBeside(string journal) => Path.GetFileName(journal) == Journal.FileName
        ? Path.Combine(Path.GetDirectoryName(journal) ?? "", SessionFolder.ReportFile)
        : journal + ".html";
}
