namespace Bench.Reports;

/// <summary>Several sessions, matched test by test. The report and the workbook both show this.</summary>
internal sealed class ReceiverComparison
{
    public ReceiverComparison(IReadOnlyList<Source> sources)
    {
        Sources = sources;
        Tests = ComparedTest.In(sources.SelectMany(source => source.Points));
        Receivers = ComparedReceiver.In(sources, Tests);
        Rankings = [.. Tests.Select(test => test.Criterion).Distinct().Select(criterion => Ranking.Of(criterion, Receivers, Tests))];
    }

    public IReadOnlyList<Source> Sources { get; }

    public IReadOnlyList<ComparedTest> Tests { get; }

    /// <summary>In the natural order of their names.</summary>
    public IReadOnlyList<ComparedReceiver> Receivers { get; }

    /// <summary>One for each criterion.</summary>
    public IReadOnlyList<Ranking> Rankings { get; }

    public static ReceiverComparison Of(IReadOnlyList<SessionSummary> sessions) => new(Source.All(sessions));
}
