namespace Bench.Procedures.Tests;

/// <summary>
/// The simulator's default receiver has C/N_REF 19 dB; for Table 2 the exact rule with a 0.5 µs offset gives 2.08 and 2.64 dB.
/// </summary>
public class EndTests
{
    static readonly Job Table2 = new("end", Signal.Default);
    static readonly SimulatedRun Run = new();

    public static MatrixTheoryData<SearchMethod, HeldLevel> SearchesAndFaders =>
        new(Enum.GetValues<SearchMethod>(), Enum.GetValues<HeldLevel>());

    public static TheoryData<SearchMethod> Searches => [.. Enum.GetValues<SearchMethod>()];

    [Theory]
    [MemberData(nameof(SearchesAndFaders))]
    public async Task Table_2_is_measured_rightly_over_20_seeds(SearchMethod search, HeldLevel holds)
    {
        for (var seed = 1; seed <= 20; seed++)
        {
            var row = await RowAsync(Run.Seeded(seed).Searching(search).With(simulator => simulator with { Holds = holds }), Table2);

            Assert.Equal(holds, row.Holds);
            Assert.Equal(2.64, row.EndTotalDb!.Value, 0.12);
            Assert.Equal(2.08, row.EndDirectDb!.Value, 0.12);
            Assert.Equal(19, row.CnRefDb!.Value, 0.1);
            Assert.Equal(row.A0 - row.A1 ?? 0, row.Enf!.Value, 1e-12);
        }
    }

    [Theory]
    [InlineData(16.5, -40)]
    [InlineData(21.3, -40)]
    [InlineData(19, -62)]
    public async Task CN_REF_is_measured_and_not_assumed_even_near_the_meters_floor(double cnRefDb, double levelDbm)
    {
        var run = Run.With(simulator => simulator with { CnRefDb = cnRefDb });

        var row = await RowAsync(run, new("cn-ref", Signal.Default with { Level = new(levelDbm) }));

        Assert.Equal(CnRefSource.Meter, row.CnRefSource);
        Assert.Equal(cnRefDb, row.CnRefDb!.Value, 0.1);
    }

    [Fact]
    public async Task The_step_search_looks_once_with_the_noise_off_and_then_goes_all_the_way_in_tenths_of_a_dB()
    {
        var point = (await Run.RunAsync(Table2)).Jobs[0].Points[0];
        var settings = point.Curve.Readings.Select(reading => reading.AttenuationDb).ToList();

        Assert.True(settings[0] > 100);
        Assert.Equal(point.Row.A0AttenuationDb!.Value, settings[1], 0.051);
        Assert.All(settings.Skip(1).Zip(settings.Skip(2)), pair => Assert.Equal(0.1, pair.Second - pair.First, 1e-9));
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public async Task An_END_of_zero_is_a_figure_on_either_side_of_zero(SearchMethod search)
    {
        List<double> ends = [];
        for (var seed = 1; seed <= 12; seed++)
        {
            ends.Add((await RowAsync(Run.Seeded(seed).Searching(search), Single(1, -50))).EndDirectDb!.Value);
        }

        Assert.InRange(ends.Min(), -0.12, -0.0001);
        Assert.InRange(ends.Max(), 0.0001, 0.12);
    }

    [Theory]
    [InlineData(SearchMethod.Step, -10)]
    [InlineData(SearchMethod.Step, -18.7)]
    [InlineData(SearchMethod.Adaptive, -10)]
    [InlineData(SearchMethod.Adaptive, -18.7)]
    public async Task An_echo_that_fills_the_bucket_is_no_reception(SearchMethod search, double levelDb)
    {
        var row = await RowAsync(Run.Searching(search), Single(100, levelDb));

        Assert.Equal((PointStatus.NoReception, null), (row.Status, row.EndTotalDb));
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public async Task A_steep_receiver_is_measured_with_a_coarse_attenuator(SearchMethod search)
    {
        // Each step changes the BER thirtyfold.
        var run = Run.Searching(search).WithAttenuatorStep(0.5).With(simulator => simulator with { BerSlope = 3 });
        for (var seed = 1; seed <= 30; seed++)
        {
            var row = await RowAsync(run.Seeded(seed), Table2);

            Assert.Equal(2.643, row.EndTotalDb ?? double.NaN, 2 * row.EndU95Db ?? 0);
        }
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public async Task A_large_END_is_found(SearchMethod search)
    {
        // 1 − 10^(−0.05) of the bucket is left: 9.64 dB.
        var row = await RowAsync(Run.Searching(search), Single(100, -19.5));

        Assert.Equal(9.64, row.EndDirectDb!.Value, 2 * row.EndU95Db!.Value);
    }

    [Theory]
    [InlineData(SearchMethod.Step, -70, 139.9)]
    [InlineData(SearchMethod.Adaptive, -70, 139.9)]
    [InlineData(SearchMethod.Step, -28, 30)]
    [InlineData(SearchMethod.Adaptive, -28, 30)]
    [InlineData(SearchMethod.Step, -28, 32)]
    [InlineData(SearchMethod.Adaptive, -28, 32)]
    public async Task A_threshold_beyond_the_attenuator_is_out_of_range(SearchMethod search, double noiseDbm, double mostDb)
    {
        var run = Run.Searching(search)
            .With(simulator => simulator with { NoiseLevelDbm = noiseDbm, NoiseSpreadDb = 0, AttenuatorMaxDb = mostDb });
        run = run with
        {
            Rack = run.Rack with
            {
                NoiseAttenuator = run.Rack.NoiseAttenuator with { MaxDb = mostDb },
                EchoSimulator = run.Rack.EchoSimulator with { Holds = Drivers.Holding.Direct },
            },
        };

        Assert.Equal(PointStatus.OutOfRange, (await RowAsync(run, Table2)).Status);
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public async Task A_receiver_that_loses_lock_at_the_reference_gives_no_wrong_figure(SearchMethod search)
    {
        var row = await RowAsync(Run.Searching(search).With(simulator => simulator with { LockMarginDb = 0.15 }), Table2);

        Assert.True(row.Status != PointStatus.Ok || Math.Abs(row.EndTotalDb!.Value - 2.64) <= 2 * row.EndU95Db, row.ToString());
    }

    [Theory]
    [MemberData(nameof(SearchesAndFaders))]
    public async Task One_generator_and_a_receiver_are_a_whole_rack(SearchMethod search, HeldLevel holds)
    {
        var run = Run.Searching(search).With(simulator => simulator with { Holds = holds });
        var fader = run.Rack.EchoSimulator with { Holds = holds == HeldLevel.Total ? Drivers.Holding.Total : Drivers.Holding.Direct };

        var row = await RowAsync(
            run with { Rack = run.Rack with { EchoSimulator = fader, NoiseAttenuator = run.Rack.Modulator, PowerMeter = null } }, Table2);

        Assert.Equal(CnRefSource.Generator, row.CnRefSource);
        Assert.Equal(19, row.CnRefDb!.Value, 0.1);
        Assert.Equal(2.64, row.EndTotalDb!.Value, 0.12);
    }

    [Fact]
    public async Task A_generators_noise_that_follows_its_signal_shows_the_total_END()
    {
        var run = Run.With(simulator => simulator with { NoiseFollowsSignal = true });

        var row = await RowAsync(run with { Rack = run.Rack with { NoiseAttenuator = run.Rack.Modulator } }, Table2);

        Assert.Equal(HeldLevel.Total, row.Holds);
        Assert.Equal(2.64, row.EndTotalDb!.Value, 0.12);
    }

    [Fact]
    public async Task With_no_meter_the_held_level_must_be_given_before_anything_is_measured()
    {
        List<Observation> seen = [];
        var run = Run with { Rack = Run.Rack with { PowerMeter = null }, Observer = seen.Add };

        var error = await Assert.ThrowsAsync<InputException>(() => run.RunAsync(Table2));

        Assert.Contains("Holds", error.Remedy);
        Assert.Empty(seen);
    }

    static Job Single(double delayUs, double levelDb) => Table2 with { Echoes = EchoProfile.Of(new Echo(new(delayUs), new(levelDb))) };

    static async Task<ResultRow> RowAsync(SimulatedRun run, Job job) => Assert.Single((await run.RunAsync(job)).Rows);
}
