using System.Globalization;
using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

/// <summary>Whole runs with an operator. The simulator's true END_total is 2.64 dB by its BER.</summary>
public class ManualRunTests
{
    const double TrueEndDb = 2.64;

    static readonly InstrumentSettings Hand = new() { Driver = "manual" };
    static readonly InstrumentSettings Knob = Hand with { MaxDb = 100, StepDb = 0.1 };
    static readonly RackSettings AllByHand =
        new() { Modulator = Hand, EchoSimulator = Hand, NoiseAttenuator = Knob, PowerMeter = Hand, Receiver = Hand };

    [Fact]
    public async Task An_end_by_hand_takes_few_prompts_each_with_a_reading_and_leaves_no_instruction_in_the_warnings()
    {
        var (results, requests) = await RunAsync(1);

        AssertTrueEnd(results.Rows[0], mostU95: 0.06);
        Assert.InRange(requests.Count, 20, 35);
        Assert.All(requests, request => Assert.Contains("Type its", request.Split('\n')[^1]));
        Assert.All(requests.SelectMany(request => request.Split('\n')), line => Assert.InRange(line.Length, 1, 79));
        Assert.DoesNotContain(results.Warnings, warning => warning.Contains("by hand"));
    }

    /// <summary>With BENCHTEST_LONG it prints the figures of docs/by-hand.md.</summary>
    [Theory]
    [InlineData("0.0e0", 0.1, 0)]
    [InlineData("0.0e0", 1, 0)]
    [InlineData("0.0e0", 0.1, 0.05)]
    [InlineData("0e0", 0.1, 0)]
    public async Task The_interval_holds_the_truth_whatever_the_display(string format, double stepDb, double scatter)
    {
        var runs = Environment.GetEnvironmentVariable("BENCHTEST_LONG") is null or "" ? 20 : 300;
        List<(ResultRow Row, int Prompts)> ends = [];
        for (var seed = 1; seed <= runs; seed++)
        {
            var noise = new MathNet.Numerics.Distributions.LogNormal(0, scatter, new Random(seed));
            var (results, requests) = await RunAsync(
                seed,
                person => person.Display = ber => (ber * noise.Sample()).ToString(format, CultureInfo.InvariantCulture),
                AllByHand with { NoiseAttenuator = Knob with { StepDb = stepDb } });
            ends.Add((results.Rows[0], requests.Count));
        }

        var coverage = (double)ends.Count(end => Math.Abs(end.Row.EndTotalDb - TrueEndDb ?? 9) <= end.Row.EndU95Db) / runs;
        var prompts = ends.Select(end => end.Prompts).Order().ToList();
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{format}, {stepDb} dB, {scatter}: {prompts[runs / 2]} prompts, {prompts[runs * 95 / 100]} at 95 %; "
            + $"U95 {ends.Average(end => end.Row.EndU95Db):0.000} dB; holds in {coverage:P0}");
        Assert.InRange(coverage, runs > 20 ? 0.9 : 0.8, 1);
        Assert.InRange(prompts[runs / 2], 20, 40);
    }

    [Fact]
    public async Task Any_mistyped_entry_is_taken_back_at_the_cost_of_two_prompts_or_the_refusal_says_what_to_do()
    {
        var (sound, soundRequests) = await RunAsync(1);
        var corrected = 0;
        for (var place = 0; place < soundRequests.Count - 1; place++)
        {
            var (results, requests) = await RunAsync(1, person =>
            {
                person.Slips[place] = answer => answer.StartsWith('-') ? "-33.3" : "7.7e-3";
                person.Slips[place + 1] = _ => "u";
            });

            if (requests.ElementAtOrDefault(place + 2)?.Contains("cannot be taken back") != false)
            {
                continue;
            }

            corrected++;
            Assert.Equal(soundRequests[place].Split(' ')[^1], requests[place + 2].Split(' ')[^1]);
            Assert.InRange(requests.Count, soundRequests.Count, soundRequests.Count + 5);
            Assert.Equal(sound.Rows[0].EndTotalDb!.Value, results.Rows[0].EndTotalDb!.Value, 0.06);
            Assert.Equal(sound.Rows[0].CnRefDb!.Value, results.Rows[0].CnRefDb!.Value, 0.06);
            Assert.Equal(sound.Warnings, results.Warnings);
        }

        Assert.InRange(corrected, soundRequests.Count - 3, soundRequests.Count);
    }

    [Theory]
    [InlineData(Role.Modulator)]
    [InlineData(Role.EchoSimulator)]
    [InlineData(Role.NoiseAttenuator)]
    [InlineData(Role.PowerMeter)]
    public async Task A_manual_instrument_is_set_before_the_automatic_ones_read(Role role)
    {
        var rack = role switch
        {
            Role.Modulator => RackSettings.Simulated with { Modulator = Hand },
            Role.EchoSimulator => RackSettings.Simulated with { Modulator = Hand, EchoSimulator = Hand },
            Role.NoiseAttenuator => RackSettings.Simulated with { NoiseAttenuator = Knob },
            _ => RackSettings.Simulated with { PowerMeter = Hand },
        };
        var setup = new TestSetup();
        var person = await OperatorDouble.AtAsync(setup);

        var row = await setup.EndAsync(rack, SearchMethod.Adaptive);

        AssertTrueEnd(row);
        Assert.Equal(19, row.CnRefDb!.Value, 0.1);
        Assert.Contains(person.Requests, request => request.Contains($"{role}: Set"));
    }

    [Fact]
    public async Task A_television_on_an_automatic_rack_is_tuned_once_and_then_only_watched()
    {
        var setup = new TestSetup();
        var person = await OperatorDouble.AtAsync(setup);
        var job = new Job("end", Signal.Default) { Criterion = Criterion.Parse("clean:30s") };
        var television = Hand with { LockTime = TimeSpan.FromSeconds(4) };

        var row = Assert.Single((await setup.RunAsync(RackSettings.Simulated with { Receiver = television }, job)).Rows);

        var truth = new Simulation.SimulatorSettings().ModelByPicture(DvbtMode.Uk, job.Criterion).EndTotal(BuiltInEchoes.Table2);
        Assert.Equal(truth!.Value.Value, row.EndTotalDb!.Value, row.EndU95Db!.Value);
        Assert.StartsWith("Receiver: Tune it to 666 MHz", person.Requests[0]);
        Assert.All(person.Requests.Skip(1), request => Assert.Matches(@"(?m)\A(\(To correct.*\n)?Receiver: (Wait 4 s|Watch)", request));
    }

    static async Task<(RunResults Results, List<string> Requests)> RunAsync(
        int seed, Action<OperatorDouble>? prepare = null, RackSettings? rack = null)
    {
        var setup = new TestSetup(new() { RatioOnly = true, Seed = seed, NoiseLevelDbm = -31 + (6 * new Random(seed).NextDouble()) });
        var person = await OperatorDouble.AtAsync(setup);
        prepare?.Invoke(person);
        return (await setup.RunAsync(rack ?? AllByHand, new("end", Signal.Default), SearchMethod.Adaptive), person.Requests);
    }
}
