namespace Bench.Procedures.Tests;

/// <summary>A small run of the benchmark <c>failures</c>. The limits leave room for the chance in so few runs.</summary>
public class FailureSearchTests
{
    static readonly SimulatedRun Run = new SimulatedRun().Searching(search => search with { Criterion = Criterion.Parse("clean:30s") });

    [Theory]
    [InlineData(SearchMethod.Step, 1, 300)]
    [InlineData(SearchMethod.Step, 5, 300)]
    [InlineData(SearchMethod.Adaptive, 1, 600)]
    [InlineData(SearchMethod.Adaptive, 5, 600)]
    public async Task The_interval_holds_the_truth_in_good_time(SearchMethod method, int clusterSize, double mostS)
    {
        var run = Run.Searching(method).With(box => box with { FailureClusterSize = clusterSize });

        var coverage = await Coverage.OfAsync(run, BuiltInEchoes.Table2, runs: 40);

        Assert.InRange(coverage.Held, 0.875, 1);
        Assert.InRange(coverage.BiasDb, -0.05, 0.05);
        Assert.InRange(coverage.U95Db, 0.1, method == SearchMethod.Step ? 0.35 : 0.21);
        Assert.InRange(coverage.WholeTimeS, 100, mostS);
        var estimateS = RackTime.Of(new("end", [new("end", Signal.Default)]), run.Method, Criterion.Ber).Sum(point => point.Seconds);
        Assert.InRange(estimateS / coverage.WholeTimeS, 1 / 1.5, 1.5);
    }

    [Theory]
    [InlineData(SearchMethod.Step)]
    [InlineData(SearchMethod.Adaptive)]
    public async Task The_largest_tolerable_echo_is_found(SearchMethod method)
    {
        // Past the equaliser limit an echo is all noise, so it is tolerated up to 1/(C/N_REF).
        var truthDb = -Run.Truth(DvbtMode.Uk).CnRef.Value;

        var rows = (await Run.Searching(method).RunAsync(new Job("tolerance", Signal.Default) { Delays = [new(2), new(100)] })).Rows;

        Assert.Equal([PointStatus.Tolerates0Db, PointStatus.Ok], rows.Select(row => row.Status));
        Assert.Equal(truthDb, rows[1].EchoLevelDb ?? double.NaN, 0.05 + rows[1].EchoLevelU95Db ?? 0);
        Assert.InRange(rows[1].EchoLevelU95Db ?? 0, 0.05, 0.5);
    }

    [Fact]
    public async Task Echoes_that_end_reception_are_a_finding()
    {
        var row = (await Run.RunAsync(new Job("end", Signal.Default) { Echoes = EchoProfile.Of(new Echo(new(100), new(-6))) })).Rows[0];

        Assert.Equal(PointStatus.NoReception, row.Status);
        Assert.Equal("relock settling system-noise error-response", row.ChecksSkipped);
    }

    [Fact]
    public void One_stray_failure_far_from_the_threshold_does_not_move_it()
    {
        // At 5 decades for each dB, these are the mean times to a failure around a threshold of 30 dB.
        List<ErrorCount> windows = [Failed(29.7, 0.03), Failed(29.8, 0.1), Failed(29.9, 0.3), Failed(30, 0.6), Clean(30.1), Clean(30.1)];
        static ThresholdFit? FitOf(List<ErrorCount> counts) => WindowPosterior.Of(Knob.Attenuation, counts, _ => new(11.5, 0.4))?.Fit;

        var without = FitOf(windows);
        var with = FitOf([Failed(32, 0.05), .. windows]);

        Assert.Equal(30, without?.SettingDb ?? double.NaN, 0.08);
        Assert.Equal(30, with?.SettingDb ?? double.NaN, 0.08);
        Assert.True(with?.IsSound);
        Assert.False(FitOf([Failed(32, 0.05), Clean(32.1)])?.IsSound);
    }

    static ErrorCount Failed(double settingDb, double time) =>
        new(settingDb, Scatter.TypicalBurstiness, Scatter.TypicalBurstiness * time, 0);

    static ErrorCount Clean(double settingDb) => new(settingDb, 0, Scatter.TypicalBurstiness * Math.Log(2), 0);
}
