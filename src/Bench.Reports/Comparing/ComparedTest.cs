namespace Bench.Reports;

/// <summary>What must be the same for two results to be compared: the procedure, the echoes, the signal and the criterion.</summary>
/// <param name="Procedure">The procedure's name.</param>
/// <param name="Paths">The echoes themselves, so that a profile's name neither joins nor separates tests.</param>
/// <param name="Signal">The mode, the frequency and the level.</param>
/// <param name="SignalText">As much of the signal as was stated. Readings that were taken by hand may state only the mode.</param>
/// <param name="Criterion">What marks the threshold.</param>
internal sealed record TestConditions(string Procedure, string Paths, Signal Signal, string SignalText, Criterion Criterion)
{
    /// <summary>Null for a point that is only one step towards a finding, such as those of <c>echo-noise</c>.</summary>
    public static TestConditions? Of(SourcePoint point)
    {
        var isStep = point.Row.Verdict is null && !Headline.IsEnd(point) && !Headline.IsCnRef(point) && !Headline.IsWholeProfile(point);
        var paths = point switch
        {
            { Row.Procedure: ProcedureName.Tolerance, Echoes.Echoes: [var echo] } => Show.Delay(echo.Delay.Microseconds),
            _ when isStep || point.Result.Knob == Knob.EchoLevel => null,
            _ => point.Paths,
        };
        return paths is null ? null : new(point.Row.Procedure, paths, point.Job.Job.Signal, point.SignalText, point.Criterion);
    }
}

/// <summary>One test in a comparison: a column of its table.</summary>
internal sealed class ComparedTest
{
    ComparedTest(TestConditions conditions, SourcePoint first)
    {
        Conditions = conditions;
        Echoes = first.Echoes;
        FrequencyMHz = first.Row.FrequencyMhz;
        LevelDbm = first.Row.LevelDbm;
        DelayUs = Procedure == ProcedureName.Tolerance ? Echoes.Echoes[0].Delay.Microseconds : null;
        Title = Procedure switch
        {
            ProcedureName.CnRef => "No echo",
            ProcedureName.Tolerance => $"Strongest echo at {conditions.Paths}",
            ProcedureName.End => Show.Echoes(Echoes),
            _ => $"{Show.Echoes(Echoes)} ({Procedure})",
        };
    }

    public TestConditions Conditions { get; }

    public string Procedure => Conditions.Procedure;

    public Signal Signal => Conditions.Signal;

    /// <summary>Null if the readings were taken by hand, and do not state it.</summary>
    public double? FrequencyMHz { get; }

    public double? LevelDbm { get; }

    public Criterion Criterion => Conditions.Criterion;

    /// <summary>The profile, under the name that the first session gave it. For an echo's level, only its delay counts.</summary>
    public EchoProfile Echoes { get; }

    /// <summary>The echo's delay, if the test finds that echo's level.</summary>
    public double? DelayUs { get; }

    /// <summary>What <see cref="PooledResult.Figure"/> is, in dB.</summary>
    public string Quantity => Procedure switch
    {
        ProcedureName.CnRef => "C/N_REF",
        ProcedureName.Tolerance => "Echo level",
        _ => "END_total",
    };

    /// <summary>The echoes, in a customer's words.</summary>
    public string Title { get; private set; }

    /// <summary>The parts of its signal that differ among the tests by its criterion.</summary>
    public string Distinction { get; private set; } = "";

    /// <summary>A name that no other test of the comparison has.</summary>
    public string Name { get; private set; } = "";

    /// <summary>The tests among these points, in the order of their first use. Those that find an echo's level come last.</summary>
    public static IReadOnlyList<ComparedTest> In(IEnumerable<SourcePoint> points)
    {
        var tests = points.GroupBy(TestConditions.Of).Where(same => same.Key is not null)
            .Select(same => new ComparedTest(same.Key!, same.First())).OrderBy(test => test.DelayUs is not null).ToList();
        NumberProfilesOfOneName(tests);
        List<Func<ComparedTest, string>> parts =
        [
            test => Show.Mode(test.Signal.Mode),
            test => test.FrequencyMHz is { } frequency ? Show.Setting(frequency, "MHz") : "frequency not stated",
            test => test.LevelDbm is { } level ? Show.Setting(level, "dBm") : "level not stated",
        ];
        var severalCriteria = tests.DistinctBy(test => test.Criterion).Count() > 1;
        foreach (var kind in tests.GroupBy(test => (test.Criterion, test.DelayUs is null)))
        {
            var first = tests.First(test => test.Criterion == kind.Key.Criterion);
            var varying = parts.FindAll(part => kind.Any(test => part(test) != part(first)));
            foreach (var test in kind)
            {
                test.Distinction = string.Join(", ", varying.Select(part => part(test)));
                string[] names = [test.Title, test.Distinction, severalCriteria ? test.Criterion.Description : ""];
                test.Name = string.Join(", ", names.Where(name => name.Length > 0));
            }
        }

        return tests;
    }

    /// <summary>A file of echoes can be edited between two sessions, and keep its name.</summary>
    static void NumberProfilesOfOneName(List<ComparedTest> tests)
    {
        foreach (var sameTitle in tests.GroupBy(test => test.Title).ToList())
        {
            var versions = sameTitle.Select(test => test.Conditions.Paths).Distinct().ToList();
            foreach (var test in sameTitle.Where(_ => versions.Count > 1))
            {
                test.Title += $" (version {Numbers.Format(versions.IndexOf(test.Conditions.Paths) + 1)})";
            }
        }
    }
}
