using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

/// <summary>Each driver measures the simulator's known END through a double that keeps its instrument's quirks.</summary>
public class DoubleTests
{
    static readonly RackSettings Usual = RackSettings.Simulated;
    static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Fact]
    public async Task One_smw_fills_every_role_but_the_meters()
    {
        var setup = new TestSetup();
        var smw = setup.Add("rs-smw", new SmwDouble(setup));

        var row = await setup.EndAsync(Usual with { Modulator = smw, EchoSimulator = smw, NoiseAttenuator = smw, Receiver = smw });

        AssertTrueEnd(row);
        Assert.Equal(19, row.CnRefDb!.Value, 0.1);
        Assert.EndsWith("must be set to 666 MHz by hand.", Assert.Single(setup.Notices).Text, StringComparison.Ordinal);
        Assert.True(setup.Simulator.IsSafe);
    }

    [Theory]
    [InlineData(HeldLevel.Direct)]
    [InlineData(HeldLevel.Total)]
    public async Task A_meter_confirms_an_smws_cn_without_the_noise_alone(HeldLevel holds)
    {
        var setup = new TestSetup(new() { Holds = holds });
        var smw = setup.Add("rs-smw", new SmwDouble(setup));

        var row = await setup.EndAsync(Usual with { Modulator = smw, EchoSimulator = smw, NoiseAttenuator = smw });

        AssertTrueEnd(row);
        Assert.Equal((CnRefSource.Meter, holds), (row.CnRefSource, row.Holds));
        Assert.Equal(19, row.CnRefDb!.Value, 0.1);
        Assert.DoesNotContain(setup.Sent, message => message.Contains("ONLY", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_smws_ber_tester_may_finish_a_measurement_within_a_gate()
    {
        var setup = new TestSetup();
        var smw = setup.Add("rs-smw", new SmwDouble(setup, mostBits: (1 << 24) - 1));

        AssertTrueEnd(await setup.EndAsync(Usual with { Modulator = smw, EchoSimulator = smw, Receiver = smw }));
        Assert.Contains(setup.Notices, notice => notice.Text.Contains("a counter is full", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_smws_ber_tester_counts_on_past_its_limit_of_32_bits()
    {
        var setup = new TestSetup();
        var smw = setup.Add("rs-smw", new SmwDouble(setup, options: "SMW-B15"));
        var settings = Usual with { Modulator = smw, EchoSimulator = smw, Receiver = smw };
        await using (var rack = await setup.OnAirAsync(settings))
        {
            await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(31), Ct);
            var sample = await rack.Receiver.MeasureAsync(200 * Second, afterChange: true, Ct);

            Assert.InRange(sample.Bits!.Value, 1L << 32, 1L << 33);
            Assert.Equal(2e-4, sample.Ber!.Value, 1e-5);
        }

        await using var again = await setup.ConnectAsync(settings);
        var start = setup.Now;
        var runner = new Procedures.Runner(again, new() { Search = new() { Gate = 10 * Second } });
        AssertTrueEnd((await runner.RunAsync(new("test", [new("end", Signal.Default)]), Ct)).Rows[0]);
        Assert.True(setup.Now - start > 165 * Second);
    }

    [Fact]
    public async Task An_smw_with_no_fader_is_refused()
    {
        var setup = new TestSetup();
        var smw = setup.Add("rs-smw", new SmwDouble(setup, options: "SMW-B140,SMW-K62"));

        var error = await Assert.ThrowsAsync<InstrumentException>(
            () => setup.ConnectAsync(Usual with { Modulator = smw, EchoSimulator = smw }));

        Assert.Equal("the option B14 or B15 is not installed; the instrument has SMW-B140, SMW-K62", error.Cause);
    }

    [Fact]
    public async Task An_smcv_is_not_asked_for_its_ambiguous_guard_interval()
    {
        var setup = new TestSetup();

        AssertTrueEnd(await setup.EndAsync(Usual with { Modulator = setup.Add("rs-smcv", new SmcvDouble(setup)) }));
        Assert.Equal("G1_3;M2K;T64;R2_3", setup.Tell("generator", "DVBT:GUAR:INT?;:DVBT:FFT:MODE?;:DVBT:CONS?;:DVBT:RATE?"));
    }

    [Theory]
    [InlineData("RCDAT-6000-90", 90, 0.25, 0.25)]
    [InlineData("RCDAT-6G-120H", 120, 0.05, 0.1)]
    public async Task An_rcdat_gives_its_range_by_name_and_its_step_by_trial(string model, double maxDb, double stepDb, double stepUsedDb)
    {
        var setup = new TestSetup(new() { AttenuatorStepDb = 0.05 });
        var settings = Usual with { NoiseAttenuator = setup.Add("minicircuits-rcdat", new RcdatDouble(setup, model, maxDb, stepDb)) };
        await using (var rack = await setup.ConnectAsync(settings))
        {
            Assert.Equal((maxDb, stepUsedDb), (rack.NoiseAttenuator.Range.Max.Decibels, rack.NoiseAttenuator.Range.Step.Decibels));
        }

        AssertTrueEnd(await setup.EndAsync(settings));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1000)]
    public async Task An_epm_measures_cn_ref(double zeroPw)
    {
        var setup = new TestSetup(new() { MeterZeroPw = zeroPw });

        var row = await setup.EndAsync(Usual with { PowerMeter = setup.Add("keysight-epm", new EpmDouble(setup)) });

        Assert.Equal((CnRefSource.Meter, HeldLevel.Direct), (row.CnRefSource, row.Holds));
        Assert.Equal(19, row.CnRefDb!.Value, 0.1);
    }

    [Fact]
    public async Task An_etl_that_now_and_then_has_no_result_is_read_again()
    {
        var setup = new TestSetup(new() { RatioOnly = true });
        var etl = setup.Add("rs-etl", new EtlDouble(setup)) with { BerResult = EtlDouble.ResultName, AveragingTime = Second };

        AssertTrueEnd(await setup.EndAsync(Usual with { Receiver = etl }));
        Assert.Contains(setup.Notices, notice => notice.Text.Contains("'---' is not a BER", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_promax_gives_its_ber_after_viterbi()
    {
        var setup = new TestSetup(new() { RatioOnly = true });
        var promax = setup.Add("promax-ranger", new PromaxDouble(setup)) with { AveragingTime = Second };

        AssertTrueEnd(await setup.EndAsync(Usual with { Receiver = promax }));
        Assert.Empty(setup.Notices);
    }

    [Theory]
    [InlineData("promax-ranger", true)]
    [InlineData("rs-smw", false)]
    public async Task Only_a_promax_is_closed_with_a_reset(string driver, bool resets)
    {
        // The socket is never opened.
        var socket = new SocketTransport("127.0.0.1", 1);
        await using var connections = new Connections(new(TimeProvider.System, (_, _) => socket));

        Catalogue.Create(Role.Receiver, new() { Driver = driver, Resource = "SIM::receiver", AveragingTime = Second }, connections);

        Assert.Equal(resets, socket.ClosesWithReset);
    }

    [Fact]
    public async Task A_promax_that_only_idles_runs_out_of_time()
    {
        var setup = new TestSetup();
        var promax = setup.Add("promax-ranger", new PromaxDouble(setup) { IsDeaf = true }) with { AveragingTime = Second };

        var error = await Assert.ThrowsAsync<InstrumentException>(() => setup.ConnectAsync(Usual with { Receiver = promax }));

        Assert.Equal("no complete reply in 20 s (2 tries)", error.Cause);
        Assert.InRange(setup.Now.TotalSeconds, 40, 45);
    }

    public static TheoryData<string, bool, SearchMethod> ProceduresAndReceivers => new MatrixTheoryData<string, bool, SearchMethod>(
        ["cn-ref", "end", "echo-noise", "echo-pair", "tolerance", "multi-echo"], [false, true], [SearchMethod.Step, SearchMethod.Adaptive]);

    [Theory]
    [MemberData(nameof(ProceduresAndReceivers))]
    public async Task A_receiver_that_only_averages_serves_every_procedure(string procedure, bool isPadded, SearchMethod search)
    {
        var job = new Job(procedure, Signal.Default)
        {
            Delays = procedure switch { "echo-noise" => [new(9.87)], "tolerance" => [new(50.01)], _ => null },
            Points = procedure is "echo-noise" or "echo-pair" ? 4 : null,
        };
        var receiver = Usual.Receiver with { AveragingTime = 2 * Second, PaddedCounts = isPadded };
        receiver = receiver with { Commands = isPadded ? receiver.Commands : new() { Tune = "FREQ {hz}", Lock = "SYNC?", Ber = "BER?" } };
        var setup = new TestSetup(new() { RatioOnly = !isPadded, PaddedCounter = isPadded, RatioWindow = 2 * Second });
        var truth = setup.Simulator.TrueModel(DvbtMode.Uk);

        var points = (await setup.RunAsync(Usual with { Receiver = receiver }, job, search)).Jobs[0].Points;

        Assert.NotEmpty(points);
        foreach (var (row, _, echoes, curve, _) in points)
        {
            Assert.Equal(PointStatus.Ok, row.Status);
            Assert.All(curve.Readings, reading => Assert.Null(reading.Bits));
            var (error, u95) = procedure switch
            {
                "cn-ref" => (row.CnRefDb - 19, row.CnRefU95Db),
                "tolerance" => (row.EchoLevelDb - truth.LargestEcho(new(50.01)).Value, row.EchoLevelU95Db),
                _ => (row.EndTotalDb - truth.EndTotal(echoes)?.Value, row.EndU95Db),
            };
            Assert.InRange(u95!.Value, 0, 0.2);
            Assert.Equal(0, error!.Value, 3 * u95.Value);
        }
    }
}
