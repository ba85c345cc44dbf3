using System.CommandLine;
using System.Text.Json.Nodes;
using Bench.Procedures;
using Bench.Reports;
using Bench.Streams;

namespace Bench.Cli;

/// <summary><c>bench replay</c>: works a session's results out again, offline, and changes nothing.</summary>
internal static class ReplayCommand
{
    public static Command Create(Host host)
    {
        var session = Options.Session();
        var wire = Options.Switch("--wire", "Also run today's drivers and procedures against the recorded exchanges");
        var cnRef = Options.Text("--cn-ref", "DB", "What if C/N_REF were this?");
        var isi = Options.Text("--isi", "linear|exact", "What would the model predict with this rule?");
        var json = Options.Json();
        var command = new Command("replay", "Work a session's results out again from its readings, with no rack")
        {
            session, wire, cnRef, isi, json,
        };
        return command
            .WithExample("bench replay sessions/20261221-180000-end", "bench replay night --cn-ref 18.5")
            .Runs(async (parsed, ct) =>
            {
                var stored = StoredSession.Open(host, parsed.GetRequiredValue(session), keepExchanges: parsed.GetValue(wire));
                FlatValue[] whatIf = [.. SettingFlag.ValuesIn(parsed, SettingFlag.CnRef, SettingFlag.Isi)];
                var method = Binder.Bind(FlatKeys.ToNode(whatIf, "the command line"), over: stored.Method);
                PlanChecks.CheckModel(stored.Journal.Header.Plan, method.Model);
                var summary = stored.Summarise(method);

                JsonObject keys = new() { ["what_if"] = whatIf.Length > 0 };
                List<(bool Matches, string Text)> checks = [CheckResults(stored, whatIf.Length > 0 ? null : summary, keys)];
                if (parsed.GetValue(wire))
                {
                    checks.AddRange(await CheckWireAsync(stored, keys, ct));
                }

                ResultsOutput.Write(host.Terminal, summary, parsed.GetValue(json), keys);
                Action<string> say = parsed.GetValue(json) ? host.Terminal.Note : host.Terminal.Line;
                foreach (var (matches, text) in checks)
                {
                    (matches ? say : host.Terminal.Error)(text);
                }

                return checks.TrueForAll(check => check.Matches) ? ResultsOutput.ExitCodeOf(summary.Results) : ExitCode.MeasurementFailed;
            });
    }

    static async Task<List<(bool Matches, string Text)>> CheckWireAsync(StoredSession stored, JsonObject keys, CancellationToken ct)
    {
        List<(bool Matches, string Text)> checks = [];
        var older = stored.Journal.Sittings.Where(sitting => sitting.IsFormat1).ToList();
        keys["wire_matches"] = null;
        keys["wire_difference"] = null;
        var countsPackets = stored.Record.SetUps.Any(setUp => setUp.SetUp.Criterion?.Needs == ReceiverOutputs.Packets);
        if (StreamRack.ReadsStream(stored.Journal.Instruments, countsPackets))
        {
            return [(true, "A journal keeps no samples and no packets, only their counts, so this rack has no wire to compare.")];
        }

        if (older.Count > 0)
        {
            checks.Add((true, $"The session is from an older version, Bench {older[0].Began.Software}, which sent other commands. "
                + "Its exchanges are not compared, and that takes nothing from the results."));
        }

        if (older.Count == 0 || older.Count < stored.Journal.Sittings.Count)
        {
            var (played, difference) = await WireReplay.RunAsync(stored, ct);
            keys["wire_matches"] = difference is null;
            keys["wire_difference"] = difference;
            var which = older.Count > 0 ? "on the wire since it was resumed" : "on the wire";
            var match = $"The drivers and procedures match all {Show.Count(played, "exchange")} {which}.";
            checks.Add((difference is null, difference ?? match));
        }

        return checks;
    }

    static (bool Matches, string Text) CheckResults(StoredSession stored, SessionSummary? asRecorded, JsonObject keys)
    {
        keys["matches"] = null;
        if (asRecorded is null)
        {
            return (true, "This is a what-if. The session is unchanged.");
        }

        if (stored.Journal.State == SessionState.Incomplete)
        {
            return (true, "The session is incomplete, so it has no recorded results to compare with. 'bench resume' finishes it.");
        }

        var (last, rows) = (stored.Journal.Sittings[^1], asRecorded.Results.Rows);
        var difference = last.IsFormat1 ? Format1Results.Difference(last.Results, rows) : RecordedResults.Difference(last.Results, rows);
        var software = last.Began.Software;
        keys["matches"] = difference is null;
        return (difference, last.IsFormat1) switch
        {
            (null, false) => (true, "The results match the recorded ones."),
            (null, true) => (true, $"The results match the recorded ones: each lies within the interval that Bench {software} gave."),
            (_, false) => (false, $"The results differ from the recorded ones. {difference}\n"
                + $"  fix: Either the journal was edited, or the analysis has been corrected since Bench {software}."),
            (_, true) => (false, $"The results differ from the recorded ones.\n  {difference}\n"
                + $"  fix: The analysis has been corrected since Bench {software}. Unless the journal was edited, use today's figures."),
        };
    }
}
