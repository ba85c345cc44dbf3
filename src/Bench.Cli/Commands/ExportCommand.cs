using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench export</c>: a session's results or readings as CSV.</summary>
internal static class ExportCommand
{
    public static Command Create(Host host)
    {
        var session = Options.Session();
        var content = Options.Text("--table", "results|readings", "Which table; by default the results");
        var file = Options.Output("The file to write; by default standard output");
        var comma = Options.Switch("--decimal-comma", "Semicolons and decimal commas, for a spreadsheet that expects them");
        return new Command("export", "Write a session's results or readings as CSV") { session, content, file, comma }
            .WithExample("bench export night", "bench export night --table readings --decimal-comma -o readings.csv")
            .Runs(parsed =>
            {
                var options = new ExportOptions
                {
                    Table = parsed.Read(content, Scalars.ParseKeyword<SessionTable>),
                    DecimalComma = parsed.GetValue(comma),
                };
                if (parsed.GetValue(file) is { } name)
                {
                    host.Workspace.Export(parsed.GetRequiredValue(session), name, options);
                }
                else
                {
                    host.Workspace.Export(parsed.GetRequiredValue(session), host.Terminal.Output, options);
                }

                return ExitCode.Done;
            });
    }
}
