using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>END from a table of attenuations and error ratios, and a session of it if one is asked for.</summary>
internal static class ReadingsAnalysis
{
    // No rack took part, so its settings would describe nothing.
    static readonly string[] RackSections = ["Rack:", "Visa:", "Simulator:", "Safety:", "Serilog:", "Signal:"];

    public static AnalyseOutcome Run(Workspace workspace, string file, BenchSettings settings, AnalyseOptions options)
    {
        var path = workspace.PathOf(file);
        var rows = ReadingsFile.Read(path, workspace.Warn, options.Criterion ?? settings.Search.Criterion);
        if (options.Criterion is { } given)
        {
            rows = WithCriterion(workspace, rows, given);
        }

        var readings = new HandReadings(path, rows, settings, options);
        PlanChecks.CheckModel(readings.Plan, settings.Model);
        var record = new RunRecord(readings.Observations);
        var header = HeaderOf(readings, settings);
        if (options.Folder is null)
        {
            var results = ReadingsResults.Of(header, settings.Method(), record, readings.PointNumbers);
            var summary = new SessionSummary(
                header.Plan.Name, default, header.Software, SessionState.Complete, readings.Source.Simulated, header.Plan, [],
                new Dictionary<string, string>(), results);
            return new(RunStatuses.Of(results), summary with { ReadingsFile = readings.Source.File });
        }

        var folderPath = workspace.PathOf(options.Folder);
        var session = StoredSession.Summarise(folderPath, header, SessionState.Complete, [], settings.Method(), record);
        using var folder = SessionFolder.Create(workspace, options.Folder, header.Plan, header.Started);
        WriteJournal(folder.PathOf(Journal.FileName), header, readings.Observations, session);
        folder.WriteFiles(session, record, readings.Source).ForEach(workspace.Warn);
        return new(RunStatuses.Of(session.Results), session) { Folder = folder.Path };
    }

    static SessionHeader HeaderOf(HandReadings readings, BenchSettings settings)
    {
        var flat = FlatKeys.Of(settings);

        // Settings that a program made have not been checked, and a journal with a value out of range could not be opened.
        _ = Binder.FromFlat<BenchSettings>(flat, "the settings");
        var kept = flat.Where(pair => !RackSections.Any(section => pair.Key.StartsWith(section, StringComparison.Ordinal))).ToDictionary();
        var now = TimeProvider.System.GetLocalNow();
        return new(SessionHeader.CurrentFormat, Software.Version, now, readings.Plan, kept) { Source = readings.Source };
    }

    static void WriteJournal(string path, SessionHeader header, IReadOnlyList<Observation> observations, SessionSummary session)
    {
        using var journal = JournalWriter.Create(path, durable: false);
        var results = JsonOutput.Rows(OutputTable.Of(session.Results.Rows)).EnumerateArray().Select(row => new RecordedResult(row));
        object[] opening = [header, new RunStartEntry(0, header.Started, header.Software)];
        foreach (var entry in opening.Concat(observations).Concat(results).Append(new RunEndEntry(0, SessionState.Complete)))
        {
            journal.Append(entry);
        }

        if (journal.Failure is { } failure)
        {
            throw new InputException(
                $"{path} cannot be written: {failure.Message}", "Check the disk's free space, and give --out another folder.", failure);
        }
    }

    static IEnumerable<ReadingRow> WithCriterion(Workspace workspace, IEnumerable<ReadingRow> rows, Criterion given)
    {
        HashSet<Criterion> inFile = [];
        foreach (var row in rows)
        {
            inFile.Add(row.Criterion);
            yield return row.Criterion.Needs == given.Needs ? row with { Criterion = given } : row;
        }

        if (!inFile.Any(criterion => criterion.Needs == given.Needs))
        {
            throw new InputException(
                $"--criterion {given} needs the {given.Quantity}, and the file's readings give the {inFile.First().Quantity}.",
                "Leave the option out. One criterion cannot be calculated from the readings of another.");
        }

        foreach (var other in inFile.Where(criterion => criterion.Needs == given.Needs && criterion != given))
        {
            workspace.Warn($"The file's readings were taken for the criterion '{other}', but --criterion {given} is used.");
        }
    }
}
