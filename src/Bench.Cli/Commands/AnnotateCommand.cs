using System.CommandLine;

namespace Bench.Cli;

/// <summary><c>bench annotate</c>: corrects a session's device or notes.</summary>
internal static class AnnotateCommand
{
    public static Command Create(Host host)
    {
        var session = Options.Session();
        var device = Options.Text("--device", "NAME", "The device under test; \"\" removes it");
        var notes = Options.Text("--notes", "TEXT", "Notes in place of the present ones; \"\" removes them");
        return new Command("annotate", "Correct a session's device or notes, and write its tables and report again")
        {
            session, device, notes,
        }
            .WithExample("bench annotate last --device \"Box 7\"", "bench annotate night --notes \"Firmware 1.5\"")
            .Runs(parsed =>
            {
                var annotated = host.Workspace.Annotate(parsed.GetRequiredValue(session), parsed.GetValue(device), parsed.GetValue(notes));
                host.Terminal.Line($"Annotated {annotated.Name}");
                host.Terminal.Line($"  Device  {PlainText.Clean(annotated.Plan.Device ?? "(none)")}");
                host.Terminal.Line($"  Notes   {PlainText.Clean(annotated.Plan.Notes ?? "(none)")}");
                return ExitCode.Done;
            });
    }
}
