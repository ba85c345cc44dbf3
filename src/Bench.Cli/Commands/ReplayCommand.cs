using System.CommandLine;
using System.Text.Json.Nodes;

namespace Bench.Cli;

/// <summary><c>bench replay</c>: calculates a session's results again, offline, and changes nothing.</summary>
internal static class ReplayCommand
{
    public static Command Create(Host host)
    {
        var session = Options.Session();
        var wire = Options.Switch("--wire", "Also run today's drivers and procedures against the recorded exchanges");
        var cnRef = Options.Text("--cn-ref", "DB", "What if C/N_REF were this?");
        var isi = Options.Text("--isi", "linear|exact", "What would the model predict with this rule?");
        var json = Options.Json();
        var command = new Command("replay", "Calculate a session's results again from its readings, with no rack")
        {
            session, wire, cnRef, isi, json,
        };
        return command
            .WithExample("bench replay sessions/20261221-180000-end", "bench replay night --cn-ref 18.5")
            .Runs(async (parsed, ct) =>
            {
                var options = new ReplayOptions
                {
                    Wire = parsed.GetValue(wire),
                    WhatIf = [.. SettingFlag.ValuesIn(parsed, SettingFlag.CnRef, SettingFlag.Isi)],
                };
                var outcome = await host.Workspace.ReplayAsync(parsed.GetRequiredValue(session), options, ct);
                Write(host.Terminal, options, outcome, parsed.GetValue(json));
                return outcome.Status.ToExitCode();
            });
    }

    static void Write(Terminal terminal, ReplayOptions options, ReplayOutcome outcome, bool json)
    {
        JsonObject keys = new() { ["what_if"] = options.WhatIf.Count > 0, ["matches"] = outcome.ResultsMatch };
        if (options.Wire)
        {
            keys["wire_matches"] = outcome.WireMatches;
            keys["wire_difference"] = outcome.WireDifference;
        }

        ResultsOutput.Write(terminal, outcome.Session, json, keys);
        foreach (var message in outcome.Messages)
        {
            if (message.Level == MessageLevel.Note && !json)
            {
                terminal.Line(message.Text);
            }
            else
            {
                terminal.Show(message);
            }
        }
    }
}
