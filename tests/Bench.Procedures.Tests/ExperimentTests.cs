namespace Bench.Procedures.Tests;

/// <summary>Expected values are the article's, or worked out here from its formulae for the simulator's 0.5 µs sync offset.</summary>
public class ExperimentTests
{
    public static MatrixTheoryData<SearchMethod, HeldLevel> Racks => EndTests.SearchesAndFaders;

    [Theory]
    [MemberData(nameof(Racks))]
    public async Task Echo_noise_separates_R_and_M(SearchMethod search, HeldLevel holds)
    {
        var findings = await FindingsAsync<EchoNoiseFinding>(Rack(search, holds), new("echo-noise", Signal.Default));

        Assert.Equal([0.53, 0.92, 9.87, 13.03, 50.01], findings.Select(finding => finding.DelayUs));
        Assert.All(findings, finding =>
        {
            var m = finding.DelayUs < 6.5 ? 0 : 1 - Math.Pow(1 - ((finding.DelayUs - 6.5) / 224), 2);
            Assert.Equal(0.0093, finding.RPerP!.Value.Value, 0.00093);
            Assert.Equal(m, finding.MPerP!.Value.Value, m / 10);
        });
    }

    [Theory]
    [MemberData(nameof(Racks))]
    public async Task Echo_pair_finds_the_total_power_that_costs_1_dB(SearchMethod search, HeldLevel holds)
    {
        var job = Assert.Single((await Rack(search, holds).RunAsync(new Job("echo-pair", Signal.Default))).Jobs);
        var finding = Assert.IsType<EchoPairFinding>(Assert.Single(job.Findings));

        Assert.Equal(0.28, finding.TotalEchoPower.Value, 0.02);
        Assert.Equal(-1, finding.SecondAgainstFirst.Slope.Value, 0.15);
        Assert.True(finding.SecondAgainstFirst.IsStraight);
        Assert.All(job.Points, point => Assert.Equal(1, point.Row.EndDirectDb!.Value, 0.15));
    }

    [Theory]
    [MemberData(nameof(Racks))]
    public async Task Tolerance_stays_at_0_dB_inside_the_guard_and_falls_to_the_reference_noise(SearchMethod search, HeldLevel holds)
    {
        var rows = (await Rack(search, holds).RunAsync(new Job("tolerance", Signal.Default))).Rows;

        Assert.Equal(
            [1.0, 2, 4, 6], rows.Where(row => row is { Status: PointStatus.Tolerates0Db, EchoLevelDb: 0 }).Select(row => row.DelayUs ?? 0));
        Assert.Equal([80.0, 90, 100], rows.Where(row => Math.Abs(row.EchoLevelDb!.Value + 19) < 0.12).Select(row => row.DelayUs ?? 0));
    }

    [Theory]
    [MemberData(nameof(Racks))]
    public async Task The_single_ENFs_add_up_to_the_whole(SearchMethod search, HeldLevel holds)
    {
        var finding = Assert.Single(await FindingsAsync<MultiEchoFinding>(Rack(search, holds), new("multi-echo", Signal.Default)));

        // 2.08 dB of END at 19 dB.
        Assert.Equal(0.00479, finding.WholeEnf.Value, 0.0002);
        Assert.True(finding.AddsUp, finding.ToString());
        Assert.InRange(finding.Difference.U95, 0, 0.001);
    }

    [Theory]
    [InlineData(SearchMethod.Step, 0.004)]
    [InlineData(SearchMethod.Step, 0.025)]
    [InlineData(SearchMethod.Adaptive, 0.004)]
    [InlineData(SearchMethod.Adaptive, 0.025)]
    public async Task Another_R_is_found(SearchMethod search, double rPerP)
    {
        var run = new SimulatedRun().Searching(search).With(simulator => simulator with { RPerP = rPerP });

        var noise = await FindingsAsync<EchoNoiseFinding>(run, new("echo-noise", Signal.Default));
        var pair = await FindingsAsync<EchoPairFinding>(run, new("echo-pair", Signal.Default));

        Assert.Equal(rPerP, noise[0].RPerP!.Value.Value, rPerP / 10);
        Assert.Equal(0.00259 / rPerP, pair[0].TotalEchoPower.Value, 0.00259 / rPerP / 10);
    }

    [Fact]
    public async Task Another_equaliser_limit_is_found()
    {
        var run = new SimulatedRun().With(simulator => simulator with { EqualiserLimitUs = 55 });

        var findings = await FindingsAsync<ToleranceFinding>(run, new("tolerance", Signal.Default));

        Assert.Equal(new Estimate(55, 5), Assert.Single(findings).EqualiserLimitUs);
    }

    [Theory]
    [InlineData(SearchMethod.Step)]
    [InlineData(SearchMethod.Adaptive)]
    public async Task An_echo_that_is_only_just_tolerated_is_reported_at_0_dB(SearchMethod search)
    {
        // A 0 dB echo costs 0.96 dB.
        var run = new SimulatedRun().Searching(search).With(simulator => simulator with { RPerP = 0.0025 });
        List<RunResults> runs = [];
        for (var seed = 1; seed <= 10; seed++)
        {
            runs.Add(await run.Seeded(seed).RunAsync(new Job("echo-pair", Signal.Default) { Points = 2 }));
        }

        var tolerant = runs.FindAll(results => results.Rows[0].Status == PointStatus.Tolerates0Db);
        Assert.NotEmpty(tolerant);
        Assert.All(tolerant, results => Assert.Equal(0, results.Rows[0].EchoLevelDb));
        Assert.All(tolerant, results => Assert.Contains(results.Warnings, warning => warning.Contains("no line to draw")));
    }

    [Fact]
    public async Task With_no_echo_inside_the_guard_M_is_not_guessed()
    {
        var results = await new SimulatedRun().RunAsync(new Job("echo-noise", Signal.Default) { Delays = [new(13.03)], Points = 5 });

        Assert.All(results.Rows, row => Assert.Null(row.M));
        Assert.Contains(results.Warnings, warning => warning.Contains("cannot be told apart"));
    }

    [Fact]
    public async Task The_delay_that_the_fader_took_is_the_one_reported() =>
        Assert.Equal(
            9.87, (await new SimulatedRun().RunAsync(new Job("tolerance", Signal.Default) { Delays = [new(9.873)] })).Rows[0].DelayUs);

    [Theory]
    [InlineData("8k-64qam-2/3-1/32", SearchMethod.Step, false)]
    [InlineData("8k-16qam-3/4-1/4-7mhz", SearchMethod.Adaptive, false)]
    [InlineData("2k-qpsk-1/2-1/32", SearchMethod.Step, false)]
    [InlineData("2k-qpsk-1/2-1/32", SearchMethod.Adaptive, false)]
    [InlineData("uk", SearchMethod.Step, true)]
    [InlineData("uk", SearchMethod.Adaptive, true)]
    public async Task The_whole_paper_runs_in_other_modes_and_with_a_ratio_alone(string modeName, SearchMethod search, bool ratioOnly)
    {
        var mode = DvbtMode.Parse(modeName);
        var run = ratioOnly ? new SimulatedRun().WithRatioOnlyReceiver() : new();

        var results = await run.Searching(search).RunAsync(BuiltInProcedures.Paper(Signal.Default with { Mode = mode }));

        Assert.Equal(7, results.Jobs.Count);
        Assert.All(results.Rows, row => Assert.True(row.Status.IsResult(), row.ToString()));
        Assert.All(
            results.Jobs.SelectMany(job => job.Points).Where(point => point.Row.EndTotalDb is not null),
            point => Assert.Equal(
                run.Truth(mode).EndTotal(point.Echoes)!.Value.Value, point.Row.EndTotalDb!.Value, 2.5 * point.Row.EndU95Db!.Value));
    }

    static SimulatedRun Rack(SearchMethod search, HeldLevel holds) =>
        new SimulatedRun().Searching(search).With(simulator => simulator with { Holds = holds });

    static async Task<List<T>> FindingsAsync<T>(SimulatedRun run, Job job) => [.. (await run.RunAsync(job)).Jobs[0].Findings.OfType<T>()];
}
