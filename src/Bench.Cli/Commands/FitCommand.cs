using System.CommandLine;
using Bench.Sessions;

namespace Bench.Cli;

/// <summary><c>bench fit</c>: the echo model of a measured receiver.</summary>
internal static class FitCommand
{
    public static Command Create(Host host)
    {
        var sessions = new Argument<string[]>("SESSION")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "Sessions of one receiver in one mode, such as one of 'bench run characterise'",
        };
        var file = Options.Output("Write the model there, for 'predict --receiver' and 'run --receiver'");
        var report = Options.Text("--report", "FILE", "Also write an HTML report of the fit");
        var json = Options.Json();
        return new Command("fit", "Fit the echo model to a measured receiver") { sessions, file, report, json }
            .WithExample("bench fit last -o receiver.json", "bench fit night-1 night-2 --report fit.html")
            .Runs(parsed =>
            {
                var named = parsed.GetRequiredValue(sessions).SelectMany(session => Wildcards.Expand(host.Workspace, session));
                var fit = host.Workspace.Fit([.. named], new() { File = parsed.GetValue(file), Report = parsed.GetValue(report) });
                if (parsed.GetValue(json))
                {
                    host.Terminal.Json(ModelFile.ToJson(fit));
                }
                else
                {
                    FitView.Write(host.Terminal, fit);
                }

                fit.Warnings.ToList().ForEach(host.Terminal.Warning);
                return ExitCode.Done;
            });
    }
}
