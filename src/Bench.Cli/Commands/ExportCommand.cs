using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench export</c>: the results or readings of sessions, as CSV or as a workbook.</summary>
internal static class ExportCommand
{
    public static Command Create(Host host)
    {
        var sessions = new Argument<string[]>("SESSION")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "A session's folder, or 'last' for the newest. Several share one table",
        };
        var content = Options.Text("--table", "results|readings", "Which table a CSV has; by default the results. A workbook has both");
        var file = Options.Output("The file to write; by default standard output. A name that ends in .xlsx gives a workbook");
        var comma = Options.Switch("--decimal-comma", "Semicolons and decimal commas, for a spreadsheet that expects them");
        return new Command("export", "Write sessions' results or readings as CSV, or as a workbook") { sessions, content, file, comma }
            .WithExample("bench export night", "bench export sessions/* -o week.xlsx", "bench export night --table readings -o r.csv")
            .Runs(parsed =>
            {
                var options = new ExportOptions
                {
                    Table = parsed.Read(content, Scalars.ParseKeyword<SessionTable>),
                    DecimalComma = parsed.GetValue(comma),
                };
                string[] named = [.. parsed.GetRequiredValue(sessions).SelectMany(session => Wildcards.Expand(host.Workspace, session))];
                if (parsed.GetValue(file) is { } name)
                {
                    host.Workspace.Export(named, name, options);
                }
                else
                {
                    host.Workspace.Export(named, host.Terminal.Output, options);
                }

                return ExitCode.Done;
            });
    }
}
