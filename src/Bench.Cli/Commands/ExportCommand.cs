using System.CommandLine;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary><c>bench export</c>: a session's results or readings as CSV.</summary>
internal static class ExportCommand
{
    enum Content
    {
        Results,
        Readings,
    }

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
                var wanted = parsed.Read(content, Scalars.ParseKeyword<Content>);
                var stored = StoredSession.Open(host, parsed.GetRequiredValue(session));
                var table = wanted == Content.Readings
                    ? ReadingsTable.Of(stored.Record, stored.Simulated)
                    : OutputTable.Of(stored.Summarise().Results.Rows);
                if (stored.Journal.State is not SessionState.Complete and var state)
                {
                    host.Terminal.Warning($"The session is not complete ({state.Keyword()}): only what was measured is exported.");
                }

                void Write(TextWriter writer) => CsvOutput.Write(table, writer, parsed.GetValue(comma));
                if (parsed.GetValue(file) is { } name)
                {
                    // Excel needs the mark to take a file for UTF-8; a script is better off without it.
                    host.WriteFile(name, Write, byteOrderMark: parsed.GetValue(comma));
                }
                else
                {
                    Write(host.Terminal.Output);
                }

                return ExitCode.Done;
            });
    }
}
