using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench report</c>: the HTML report of one session, or of several laid over each other.</summary>
internal static class ReportCommand
{
    const string ComparisonFile = SessionReport.ComparisonFile;

    public static Command Create(Host host)
    {
        var sessions = new Argument<string[]>("SESSION")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "A session's folder, or its session.jsonl. Several are compared",
        };
        var file = Options.Output($"The file to write; by default the session's report.html, or {ComparisonFile} for several");
        var plots = Options.Text("--plots", "DIR", "Also write each plot there, as an SVG file");
        var command = new Command("report", "Write a session's HTML report, or compare several sessions in one") { sessions, file, plots };
        var settings = new SettingsOptions(command);
        return command
            .WithExample("bench report night --set Report:Number=R-17 --plots figures", "bench report tuner-a tuner-b -o tuners.html")
            .Runs(parsed =>
            {
                var named = parsed.GetRequiredValue(sessions).SelectMany(session => Wildcards.Expand(host.Workspace, session));
                host.Workspace.Report([.. named], new()
                {
                    File = parsed.GetValue(file),
                    PlotsFolder = parsed.GetValue(plots),
                    Overrides = settings.Read(parsed),
                });
                return ExitCode.Done;
            });
    }
}
