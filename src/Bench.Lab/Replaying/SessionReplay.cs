using Bench.Procedures;
using Bench.Reports;
using Bench.Streams;

namespace Bench.Lab;

/// <summary>Calculates a session's results again with no rack, and compares them, and its exchanges, with the record.</summary>
internal sealed class SessionReplay(Workspace workspace, StoredSession stored)
{
    readonly List<Message> messages = [];

    public static Task<ReplayOutcome> RunAsync(Workspace workspace, string session, ReplayOptions options, CancellationToken ct) =>
        new SessionReplay(workspace, StoredSession.Open(workspace, session, keepExchanges: options.Wire)).RunAsync(options, ct);

    async Task<ReplayOutcome> RunAsync(ReplayOptions options, CancellationToken ct)
    {
        var whatIf = FlatKeys.ToNode(options.WhatIf.Select(setting => setting.ToFlatValue()), "the what-if");
        var method = Binder.Bind(whatIf, over: stored.Method);
        PlanChecks.CheckModel(stored.Journal.Header.Plan, method.Model);
        var summary = stored.Summarise(method);

        var resultsMatch = CompareResults(summary.Results.Rows, isWhatIf: options.WhatIf.Count > 0);
        var (wireMatches, wireDifference) = options.Wire ? await CompareWireAsync(ct) : (null, null);
        var differs = resultsMatch == false || wireMatches == false;
        return new(differs ? RunStatus.MeasurementFailed : RunStatuses.Of(summary.Results), summary)
        {
            ResultsMatch = resultsMatch,
            WireMatches = wireMatches,
            WireDifference = wireDifference,
            Messages = messages,
        };
    }

    bool? CompareResults(IReadOnlyList<ResultRow> rows, bool isWhatIf)
    {
        if (isWhatIf)
        {
            Note("This is a what-if. The session is unchanged.");
            return null;
        }

        if (stored.Journal.State == SessionState.Incomplete)
        {
            Note("The session is incomplete, so it has no recorded results to compare with. 'bench resume' finishes it.");
            return null;
        }

        var last = stored.Journal.Runs[^1];
        var difference = last.IsFormat1 ? Format1Results.Difference(last.Results, rows) : RecordedResults.Difference(last.Results, rows);
        var software = last.Began.Software;
        if (difference is null)
        {
            Note(last.IsFormat1
                ? $"The results match the recorded ones: each lies within the interval that Bench {software} gave."
                : "The results match the recorded ones.");
            return true;
        }

        Error(last.IsFormat1
            ? $"The results differ from the recorded ones.\n  {difference}\n"
                + $"  fix: The analysis has been corrected since Bench {software}. Unless the journal was edited, use today's figures."
            : $"The results differ from the recorded ones. {difference}\n"
                + $"  fix: Either the journal was edited, or the analysis has been corrected since Bench {software}.");
        return false;
    }

    async Task<(bool? Matches, string? Difference)> CompareWireAsync(CancellationToken ct)
    {
        if (stored.Journal.Header.Source is { } source)
        {
            Note($"The readings come from {PlainText.Clean(source.File)}, so there is no wire to compare.");
            return (null, null);
        }

        var countsPackets = stored.Record.SetUps.Any(setUp => setUp.SetUp.Criterion?.Needs.HasFlag(ReceiverOutputs.Packets) == true);
        if (StreamRack.ReadsStream(stored.Journal.Instruments, countsPackets))
        {
            Note("A journal keeps no samples and no packets, only their counts, so this rack has no wire to compare.");
            return (null, null);
        }

        var older = stored.Journal.Runs.Where(run => run.IsFormat1).ToList();
        if (older.Count > 0)
        {
            Note($"The session is from an older version, Bench {older[0].Began.Software}, which sent other commands. "
                + "Its exchanges are not compared. This does not affect the results.");
            if (older.Count == stored.Journal.Runs.Count)
            {
                return (null, null);
            }
        }

        KnownProcedures.CheckSessionCanRun(workspace, stored.Journal.Header.Plan);
        var (played, difference) = await WireReplay.RunAsync(stored, workspace.Procedures, ct);
        if (difference is not null)
        {
            Error(difference);
            return (false, difference);
        }

        var which = older.Count > 0 ? "on the wire since it was resumed" : "on the wire";
        Note($"The drivers and procedures match all {Show.Count(played, "exchange")} {which}.");
        return (true, null);
    }

    void Note(string text) => messages.Add(new(MessageLevel.Note, text));

    void Error(string text) => messages.Add(new(MessageLevel.Error, text));
}
