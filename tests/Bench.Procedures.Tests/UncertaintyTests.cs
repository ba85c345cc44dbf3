namespace Bench.Procedures.Tests;

public class UncertaintyTests
{
    static readonly Job Table2 = new("end", Signal.Default);
    static readonly SimulatedRun Run = new();

    [Theory]
    [InlineData(SearchMethod.Step)]
    [InlineData(SearchMethod.Adaptive)]
    public async Task The_interval_holds_the_truth_about_19_times_in_20(SearchMethod search)
    {
        var coverage = await Coverage.OfAsync(Run.Searching(search), BuiltInEchoes.Table2, runs: 400);

        // 400 runs know 95 % to about ±2 %.
        Assert.InRange(coverage.Held, 0.92, 0.985);
        Assert.InRange(coverage.BiasDb, -0.01, 0.01);
    }

    [Theory]
    [InlineData(SearchMethod.Step)]
    [InlineData(SearchMethod.Adaptive)]
    public async Task The_interval_by_packets_holds_the_truth(SearchMethod method)
    {
        var run = Run.Searching(search => search with { Method = method, Criterion = Criterion.Per });

        var coverage = await Coverage.OfAsync(run, BuiltInEchoes.Table2, runs: 150);

        Assert.InRange(coverage.Held, 0.9, 0.995);
        Assert.InRange(coverage.BiasDb, -0.015, 0.015);
    }

    [Fact]
    public async Task The_adaptive_search_meets_its_target_in_a_quarter_of_the_rack_time()
    {
        var step = await Coverage.OfAsync(Run, BuiltInEchoes.Table2, runs: 100);
        var adaptive = await Coverage.OfAsync(Run.Searching(SearchMethod.Adaptive), BuiltInEchoes.Table2, runs: 100);

        Assert.InRange(adaptive.U95Db, 0.04, 0.056);
        Assert.InRange(adaptive.RackTimeS, 3.8, step.RackTimeS / 4);
        Assert.InRange(step.RackTimeS, 25, 42);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public async Task The_burstiness_is_measured(double burstiness)
    {
        var run = Run.With(simulator => simulator with { Burstiness = burstiness }).Searching(SearchMethod.Adaptive);

        Assert.Equal(burstiness, (await run.RunAsync(new Job("multi-echo", Signal.Default))).Burstiness!.Value, 0.3 + (0.25 * burstiness));
    }

    [Fact]
    public async Task At_its_time_limit_the_adaptive_search_states_what_it_reached()
    {
        var run = Run.Searching(
            search => search with { Method = SearchMethod.Adaptive, UncertaintyDb = 0.005, TimeLimit = TimeSpan.FromSeconds(4) });

        var results = await run.RunAsync(Table2);

        // The row has the time of a reference and of two locks.
        Assert.InRange(results.Rows[0].RackTimeS!.Value, 12, 24);
        Assert.InRange(results.Rows[0].EndU95CountingDb!.Value, 0.015, 0.05);
        Assert.Contains(results.Warnings, warning => warning.Contains("Search:TimeLimit"));
    }

    [Fact]
    public async Task The_budget_adds_the_instruments_terms_in_quadrature()
    {
        var row = (await (Run with { Method = new() { Budget = new() { AttenuatorDb = 0.12, MeterDb = 0.3 } } }).RunAsync(Table2)).Rows[0];

        Assert.Equal((0.12, null), (row.EndU95AttenuatorDb, row.EndU95MeterDb));
        double?[] terms = [0.12, row.EndU95CountingDb, row.EndU95DriftDb, row.EndU95RelockDb];
        Assert.Equal(Math.Sqrt(terms.Sum(term => term * term ?? double.NaN)), row.EndU95Db!.Value, 1e-9);
        Assert.InRange(row.CnRefU95Db!.Value, double.Hypot(0.12, 0.3), 0.34);
    }

    [Fact]
    public async Task The_meter_takes_out_the_attenuators_step_errors()
    {
        var run = Run.Searching(SearchMethod.Adaptive).With(simulator => simulator with { AttenuatorErrorDb = 0.1 });
        var metered = run with { Method = run.Method with { Budget = new() { MeasureNoiseStep = true } } };
        var trusted = run with { Method = run.Method with { Budget = new() { MeasureNoiseStep = false } } };
        async Task<double> RmsErrorAsync(SimulatedRun rack) =>
            Math.Sqrt((await Task.WhenAll(Enumerable.Range(1, 30).Select(seed => rack.Seeded(seed).RunAsync(Table2))))
            .Average(results => Math.Pow(results.Rows[0].EndTotalDb!.Value - 2.643, 2)));

        Assert.InRange(await RmsErrorAsync(trusted), 0.05, 1);
        Assert.InRange(await RmsErrorAsync(run), 0, 0.045);
        Assert.InRange(await RmsErrorAsync(metered), 0, 0.04);
    }

    [Fact]
    public async Task Drift_is_measured_corrected_and_reported()
    {
        var run = Run.With(simulator => simulator with { DriftDbPerHour = 2 });

        var results = await run.RunAsync([.. Enumerable.Repeat(Table2, 60)]);

        Assert.Equal(2 * results.RackTimeS / 3600, Math.Abs(results.DriftDb!.Value.Value), 0.1);
        Assert.All(results.Rows, row => Assert.Equal(2.64, row.EndTotalDb!.Value, 0.12));

        // The last points lie between two references that are close in time, and may show no change.
        Assert.All(results.Rows, row => Assert.NotNull(row.EndU95DriftDb));
        Assert.All(results.Rows.Take(50), row => Assert.True(row.EndU95DriftDb > 0));
    }

    [Fact]
    public async Task A_single_point_that_takes_minutes_is_corrected_for_drift_too()
    {
        var run = Run.With(simulator => simulator with { DriftDbPerHour = 6 }).Searching(search => search with { Gate = new(0, 0, 10) });

        var row = (await run.RunAsync(Table2)).Rows[0];

        Assert.Equal(2.64, row.EndTotalDb!.Value, 0.1);
        Assert.True(row.EndU95DriftDb > 0.1);
    }

    [Fact]
    public async Task A_reference_is_reused_only_while_the_signal_is_unchanged()
    {
        var weaker = Table2 with { Signal = Signal.Default with { Level = new(-50) } };
        List<Observation> seen = [];

        var rows = (await (Run with { Observer = seen.Add }).RunAsync(Table2, Table2, weaker)).Rows;

        var firstSearches = seen.OfType<SearchStarted>().Where(search => search is { IsRepeat: null, LevelDropDb: null });
        Assert.Equal([true, false, false, true, false], firstSearches.Select(search => search.IsReference));
        Assert.Equal(10, rows[2].A0AttenuationDb - rows[0].A0AttenuationDb ?? 0, 0.1);
    }

    [Theory]
    [InlineData(2.9, null, Verdict.Pass)]
    [InlineData(2.64, null, Verdict.Inconclusive)]
    [InlineData(2.4, null, Verdict.Fail)]
    [InlineData(null, 21.9, Verdict.Pass)]
    [InlineData(null, 21.64, Verdict.Inconclusive)]
    [InlineData(2.9, 21.4, Verdict.Fail)]
    public async Task A_limit_is_judged_by_the_whole_interval(double? maxEnd, double? maxCn, Verdict verdict)
    {
        var job = Table2 with { MaxEnd = maxEnd is { } end ? new(end) : null, MaxCn = maxCn is { } cn ? new(cn) : null };

        Assert.Equal(verdict, (await (Run with { Method = new() { Budget = new() { AttenuatorDb = 0.08 } } }).RunAsync(job)).Verdict);
    }

    [Theory]
    [InlineData(0.5, true, Verdict.Pass)]
    [InlineData(6, false, Verdict.Fail)]
    public async Task A_receiver_must_acquire_within_5_s_if_asked(double lockTimeS, bool acquired, Verdict verdict)
    {
        var run = Run.With(simulator => simulator with { LockTime = TimeSpan.FromSeconds(lockTimeS) })
            .Searching(search => search with { LockTimeout = TimeSpan.FromSeconds(10) });

        var row = (await run.RunAsync(Table2 with { Acquire = true })).Rows[0];

        Assert.Equal((acquired, verdict), (row.Acquired, row.Verdict));
    }
}
