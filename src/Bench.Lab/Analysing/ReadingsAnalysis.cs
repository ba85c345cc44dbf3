using Bench.Sessions;

namespace Bench.Lab;

/// <summary>END from a table of attenuations and error ratios.</summary>
internal static class ReadingsAnalysis
{
    public static AnalyseOutcome Run(Workspace workspace, string file, BenchSettings settings, AnalyseOptions options)
    {
        var path = workspace.PathOf(file);
        var rows = ReadingsFile.Read(path, workspace.Warn, options.Criterion ?? settings.Search.Criterion);
        if (options.Criterion is { } given)
        {
            rows = WithCriterion(workspace, rows, given);
        }

        var summary = new HandReadings(path, settings.Signal.ToSignal(), options.Holds).Analyse(rows, settings.Method());
        return new(RunStatuses.Of(summary.Results), summary);
    }

    static List<ReadingRow> WithCriterion(Workspace workspace, IReadOnlyList<ReadingRow> rows, Criterion given)
    {
        var inFile = rows.Select(row => row.Criterion).Distinct().ToList();
        if (!inFile.Exists(criterion => criterion.Kind == given.Kind))
        {
            throw new InputException(
                $"--criterion {given} needs the {given.Quantity}, and the file's readings give the {inFile[0].Quantity}.",
                "Leave the option out. One criterion cannot be calculated from the readings of another.");
        }

        foreach (var other in inFile.Where(criterion => criterion.Kind == given.Kind && criterion != given))
        {
            workspace.Warn($"The file's readings were taken for the criterion '{other}', but --criterion {given} is used.");
        }

        return [.. rows.Select(row => row.Criterion.Kind == given.Kind ? row with { Criterion = given } : row)];
    }
}
