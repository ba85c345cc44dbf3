using Bench.Drivers;

namespace Bench.Procedures.Tests;

/// <summary>Each procedure by visible failures. The simulated box has R/P = 0.0093, and needs 17.3 dB for <c>clean:30s</c>.</summary>
public class PictureExperimentTests
{
    // ESR5 allows 2.22 times the failures, which at 5 decades per dB is 0.07 dB.
    public static TheoryData<string, double> Criteria => new() { { "clean:30s", 17.3 }, { "esr5", 17.23 } };

    [Theory]
    [MemberData(nameof(Criteria))]
    public async Task Each_procedure_finds_the_truth(string criterion, double cnRefDb)
    {
        var results = await Box(criterion, lockQuery: "SYNC?").RunAsync(
            new Job("cn-ref", Signal.Default),
            new Job("echo-noise", Signal.Default) { Delays = [new(0.92)], Points = 6 },
            new Job("echo-pair", Signal.Default) { Points = 2 },
            new Job("tolerance", Signal.Default) { Delays = [new(100)] },
            new Job("multi-echo", Signal.Default));

        var findings = results.Jobs.SelectMany(job => job.Findings).ToList();
        var bucket = new Db(-cnRefDb).ToRatio();
        Assert.All(results.Rows, row => Assert.Equal(PointStatus.Ok, row.Status));
        Assert.Equal(cnRefDb, results.Rows[0].CnRefDb!.Value, 0.3);
        AssertHolds(0.0093, findings.OfType<EchoNoiseFinding>().Single().RPerP!.Value);
        AssertHolds(bucket * (1 - new Db(-1).ToRatio()) / 0.0093, findings.OfType<EchoPairFinding>().Single().TotalEchoPower);
        Assert.Equal(-cnRefDb, results.Jobs[3].Points[0].Row.EchoLevelDb!.Value, 0.3);
        AssertHolds(0.00479, findings.OfType<MultiEchoFinding>().Single().WholeEnf);
    }

    [Fact]
    public async Task A_counter_that_stands_still_with_no_picture_gives_no_finding()
    {
        var results = await Box("clean:30s", lockQuery: null).RunAsync(new Job("tolerance", Signal.Default) { Delays = [new(100)] });

        var row = Assert.Single(results.Rows);
        Assert.Equal(PointStatus.Failed, row.Status);
        Assert.Contains("no failure with RF off", row.Note, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_picture_that_is_slow_to_return_is_waited_for()
    {
        var run = Box("clean:30s", lockQuery: "SYNC?").With(box => box with { PictureTime = TimeSpan.FromSeconds(8) });

        var coverage = await Coverage.OfAsync(run, BuiltInEchoes.Table2, runs: 12);

        Assert.InRange(coverage.Held, 0.8, 1);
        Assert.InRange(coverage.BiasDb, -0.1, 0.1);
    }

    /// <summary>Within three standard uncertainties, of an interval that is narrow enough to mean something.</summary>
    static void AssertHolds(double truth, Estimate found)
    {
        Assert.Equal(truth, found.Value, 1.5 * found.U95);
        Assert.InRange(found.U95, 0, truth / 2);
    }

    static SimulatedRun Box(string criterion, string? lockQuery)
    {
        var commands = new CommandSettings { Tune = "FREQ {hz}", Lock = lockQuery, Failures = "FAIL:COUN?" };
        var rack = RackSettings.Simulated with { Receiver = RackSettings.Simulated.Receiver with { Commands = commands } };
        return new SimulatedRun { Rack = rack }
            .Searching(search => search with { Method = SearchMethod.Adaptive, Criterion = Criterion.Parse(criterion) });
    }
}
