using System.CommandLine;
using Bench.Reports;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary><c>bench report</c>: the HTML report of one session, or of several laid over each other.</summary>
internal static class ReportCommand
{
    const string ComparisonFile = "comparison.html";

    public static Command Create(Host host)
    {
        var sessions = new Argument<string[]>("SESSION")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "A session's folder, or its session.jsonl. Several are compared",
        };
        var file = Options.Output($"The file to write; by default the session's report.html, or {ComparisonFile} for several");
        var plots = Options.Text("--plots", "DIR", "Also write each plot there, as an SVG file");
        return new Command("report", "Write a session's HTML report, or compare several sessions in one") { sessions, file, plots }
            .WithExample("bench report night --plots figures", "bench report tuner-a tuner-b -o tuners.html")
            .Runs(parsed =>
            {
                var stored = parsed.GetRequiredValue(sessions).SelectMany(session => Expand(host, session))
                    .Select(session => StoredSession.Open(host, session)).DistinctBy(session => session.JournalPath).ToList();
                var (name, isOwn) = parsed.GetValue(file) is { } asked ? (asked, false)
                    : stored is [var only] ? (host.Shorten(Beside(only.JournalPath)), true)
                    : (ComparisonFile, false);
                using var claim = isOwn ? Claim(stored[0]) : null;
                foreach (var session in stored.Where(session => session.Journal.State != SessionState.Complete))
                {
                    var (journal, state) = (host.Shorten(session.JournalPath), session.Journal.State.Keyword());
                    host.Terminal.Warning($"{journal}: {state} session. Only what was measured is shown.");
                }

                var html = HtmlReport.Render(stored.ConvertAll(session => session.Summarise()));
                Write(host, name, html);
                if (parsed.GetValue(plots) is { } folder)
                {
                    foreach (var plot in PlotFiles.Of(html))
                    {
                        host.WriteFile(Path.Combine(folder, plot.Name), writer => writer.Write(plot.Svg));
                    }
                }

                return ExitCode.Done;
            });
    }

    /// <summary>Writes a report under a name that the user gave. A slip such as <c>-o readings.csv</c> must not cost that file.</summary>
    public static void Write(Host host, string name, string html)
    {
        if (Path.GetExtension(name).ToLowerInvariant() is not (".html" or ".htm" or ""))
        {
            throw new InputException($"The report is HTML, and {name} is not.", "End its name with .html.");
        }

        host.WriteFile(name, writer => writer.Write(html));
    }

    /// <summary>A run's own report is its live view, which a page that does not reload would bring to a stop.</summary>
    static SessionFolder Claim(StoredSession session)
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

    /// <summary>Windows' shells leave a wildcard, as in <c>sessions\*</c>, to the program.</summary>
    static IEnumerable<string> Expand(Host host, string session)
    {
        var path = Path.TrimEndingDirectorySeparator(host.PathOf(session));
        var (folder, pattern) = (Path.GetDirectoryName(path), Path.GetFileName(path));
        var found = pattern.AsSpan().ContainsAny('*', '?') && Directory.Exists(folder) && !Path.Exists(path)
            ? Directory.GetFileSystemEntries(folder, pattern)
            : [];
        return found.Length == 0 ? [session] : found.Order(StringComparer.Ordinal).Select(host.Shorten);
    }

    /// <summary>A journal that was renamed may share its folder with others, so its report takes its name.</summary>
    static string Beside(string journal) => Path.GetFileName(journal) == Journal.FileName
        ? Path.Combine(Path.GetDirectoryName(journal) ?? "", SessionFolder.ReportFile)
        : journal + ".html";
}
