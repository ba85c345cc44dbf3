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
        var file = new Option<string>("--output", "-o")
        {
            HelpName = "FILE",
            Description = $"The file to write; by default the session's report.html, or {ComparisonFile} for several",
        };
        return new Command("report", "Write a session's HTML report, or compare several sessions in one") { sessions, file }
            .WithExample("bench report night", "bench report tuner-a tuner-b -o tuners.html")
            .Runs(parsed =>
            {
                var stored = parsed.GetRequiredValue(sessions).SelectMany(session => Expand(host, session))
                    .Select(session => StoredSession.Open(host, session)).DistinctBy(session => session.JournalPath).ToList();
                foreach (var session in stored.Where(session => session.Journal.State != SessionState.Complete))
                {
                    host.Terminal.Warning(
                        $"{host.Shorten(session.JournalPath)} is {session.Journal.State.Keyword()}: only what was measured is shown.");
                }

                var html = HtmlReport.Render(stored.ConvertAll(session => session.Summarise()));
                var name = parsed.GetValue(file) ?? (stored is [var only] ? host.Shorten(Beside(only.JournalPath)) : ComparisonFile);
                host.WriteFile(name, writer => writer.Write(html));
                return ExitCode.Done;
            });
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
        ? Path.Combine(Path.GetDirectoryName(journal) ?? "", "report.html")
        : journal + ".html";
}
