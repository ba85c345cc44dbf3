using System.CommandLine;

namespace Bench.Cli;

/// <summary>Reads the command line, runs the command, and turns its failures into messages and exit codes.</summary>
internal static class BenchApp
{
    public static async Task<int> RunAsync(string[] args, Host host, CancellationToken ct)
    {
        var terminal = host.Terminal;
        var parsed = Commands(host).Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        try
        {
            BadArguments.Refuse(parsed);
            return await parsed.InvokeAsync(
                new()
                {
                    Output = terminal.Output,
                    Error = terminal.Errors,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                },
                ct);
        }
        catch (OperationCanceledException) when (ct.IsCancellationRequested)
        {
            terminal.Note("Interrupted.");
            return (int)ExitCode.Interrupted;
        }
        catch (BenchException error)
        {
            terminal.Error(error.Message);
            return (int)(error is InputException ? ExitCode.BadInput : ExitCode.MeasurementFailed);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            terminal.Error($"{error.Message}\n  fix: Check the path, its permissions and the free space on the disk.");
            return (int)ExitCode.BadInput;
        }
    }

    public static RootCommand Commands(Host host)
    {
        var root = new RootCommand("Measures what echoes cost a DVB-T receiver: the equivalent noise degradation (END).");
        root.Directives.Clear();
        Command[] commands =
        [
            RunCommand.Create(host),
            ResumeCommand.Create(host),
            ReplayCommand.Create(host),
            AnnotateCommand.Create(host),
            ExportCommand.Create(host),
            ReportCommand.Create(host),
            AnalyseCommand.Create(host),
            FitCommand.Create(host),
            PredictCommand.Create(host),
            WaveformCommand.Create(host),
            ListCommand.Create(host),
            InitCommand.Create(host),
            CheckCommand.Create(host),
            ScpiCommand.Create(host),
            SimCommand.Create(host),
        ];
        Array.ForEach(commands, root.Subcommands.Add);
        return root.WithExample("bench run end", "bench predict", "bench init");
    }
}
