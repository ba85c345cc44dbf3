namespace Bench.Reports;

/// <summary>One receiver in a comparison: a row of its table.</summary>
internal sealed class ComparedReceiver
{
    ComparedReceiver(string name, IReadOnlyList<Source> sources, Dictionary<TestConditions, ComparedTest> tests)
    {
        Name = name;
        Sources = sources;
        var points = sources.SelectMany(source => source.Points).ToLookup(TestConditions.Of);
        Results = points.Where(same => same.Key is not null).ToDictionary(
            same => tests[same.Key!], same => new PooledResult(tests[same.Key!], [.. same.Select(point => point.Result)]));
        var worst = Results.Values.Select(result => result.Verdict).Concat(points[null].Select(point => point.Row.Verdict)).Max();
        Verdict = worst == Core.Verdict.Pass && !IsFinished ? null : worst;
    }

    public string Name { get; }

    public IReadOnlyList<Source> Sources { get; }

    public IReadOnlyList<SessionSummary> Sessions => [.. Sources.Select(source => source.Session)];

    public IReadOnlyDictionary<ComparedTest, PooledResult> Results { get; }

    public bool IsFinished => Sources.All(source => source.Session.State == SessionState.Complete);

    /// <summary>The worst of its verdicts. A receiver whose run is unfinished has not passed.</summary>
    public Verdict? Verdict { get; }

    /// <summary>Its name after its sessions' letters, as the plots' legends have them.</summary>
    public string Label => $"{string.Join('+', Sources.Select(source => source.Letter))}: {Name}";

    /// <summary>
    /// Sessions that name one device share a row if they have no test in common. Otherwise each has its own:
    /// a name can be left over from the last box, and two boxes must never be averaged.
    /// </summary>
    public static IReadOnlyList<ComparedReceiver> In(IReadOnlyList<Source> sources, IReadOnlyList<ComparedTest> tests)
    {
        var byConditions = tests.ToDictionary(test => test.Conditions);
        List<ComparedReceiver> receivers = [];
        foreach (var same in sources.GroupBy(source => (source.Device, source.Session.Simulated)))
        {
            if (same.Key.Device is { } device && same.Count() > 1 && !HaveATestInCommon(same))
            {
                receivers.Add(new(device, [.. same], byConditions));
            }
            else
            {
                receivers.AddRange(same.Select(source => new ComparedReceiver(source.Name, [source], byConditions)));
            }
        }

        return [.. receivers.OrderBy(receiver => receiver.Sources[0].Index)];
    }

    static bool HaveATestInCommon(IEnumerable<Source> sources) => sources
        .SelectMany(source => source.Points.Select(TestConditions.Of).OfType<TestConditions>().Distinct())
        .CountBy(conditions => conditions).Any(test => test.Value > 1);
}
