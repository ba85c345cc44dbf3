using Bench.Drivers;
using Bench.Simulation;

namespace Bench.Benchmarks;

/// <summary>One rack for each way in which a bucket measurement that trusts its rack gives a plausible wrong number.</summary>
internal static class ExampleRacks
{
    // With these echoes this receiver's END_total is 2.72 dB. Its thresholds lie at 31.6 and 33.6 dB of attenuation.
    static readonly Job ThreeEchoes = End("3.1us:-8dB 21.4us:-17dB 47us:-23dB");
    static readonly SimulatedRun SoundRun = new()
    {
        Simulator = new()
        {
            CnRefDb = 17.6,
            RPerP = 0.012,
            SyncOffsetUs = 0.3,
            BerSlope = 1.3,
            NoiseLevelDbm = -26,
            NoiseSpreadDb = 0.05,
            MeterSeesRipple = true,
        },
        Method = new() { Budget = new() { AttenuatorDb = 0.03, MeterDb = 0.03 } },
    };

    public static RackCase Sound { get; } = new("sound", SoundRun, ThreeEchoes, []);

    public static IReadOnlyList<RackCase> All { get; } =
    [
        Of("ber-floor", rack => rack with { BerFloor = 1e-4 }),
        Of("ber-saturates", rack => rack with { BerCeiling = 6e-4 }),
        Of("ber-falls-again", rack => rack with { BerFallsBelowDb = 1, LockMarginDb = 8 }),
        Of("path-loss", rack => rack with { FaderLossPerPathDb = 0.15 }),
        Of("amplitude-sum", rack => rack with { FaderHoldsAmplitudeSum = true }),
        Of("amplitude-sum", rack => rack with { FaderHoldsAmplitudeSum = true }, run => run.Saying(Holding.Total)) with
        {
            Name = "amplitude-sum-holds-given",
        },
        Of("wrong-holds", rack => rack with { Holds = HeldLevel.Total }, run => run.Saying(Holding.Direct)),
        Of("echo-level", rack => rack with { EchoLevelErrorDb = -0.4 }),
        Of("path-turned", rack => rack with { PathTurnedAfter = TimeSpan.FromSeconds(1.2), TurnedEcho = 2 }),
        Of("slow-lock", rack => rack with { LockTime = TimeSpan.FromSeconds(3), EchoLockTime = TimeSpan.FromSeconds(8) }),
        Of("needs-tuning", rack => rack with { RelocksOnlyWhenTuned = true }),
        Of("sync-breaks", rack => rack with { SyncBreaksAboveDb = -3 }) with
        {
            Job = new("tolerance", Signal.Default) { Delays = [new(8)] },
            Figure = Figure.EchoLevel,
        },
        Of("two-windows", rack => rack with { SecondWindowDb = 0.3 }),
        Of("settling", rack => rack with { UnsettledDb = 0.5 }),
        Of("drift", rack => rack with { DriftDbPerHour = -18, Holds = HeldLevel.Total }),
        Of("receiver-noise", rack => rack with { ReceiverNoiseDbm = -64, Holds = HeldLevel.Total }) with
        {
            Job = End("0.92us:-3dB"),
            Figure = Figure.Enf,
        },
        Of("leak", rack => rack with { LeakDb = 38, Holds = HeldLevel.Total }) with { Job = End("0.92us:-3dB"), Figure = Figure.Enf },
        Of("attenuator", rack => rack with { AttenuatorRangeErrorDb = -1 }),
        Of("meter-noise", rack => rack with { MeterNoisePw = 30 }, MeasuringNoiseStep) with { Name = "meter-noise-step" },
        Of("meter-lag", rack => rack with { MeterTimeConstant = TimeSpan.FromSeconds(0.15) }) with { Figure = Figure.CnRef },
        Of("meter-lag", rack => rack with { MeterUpdateInterval = TimeSpan.FromSeconds(0.5) }) with { Name = "meter-updates" },
        AtLevel(-65, Of("meter-zero", rack => rack with { MeterFloorDbm = -150, MeterZeroPw = -100 })),
        AtLevel(-53, Of("meter-noise", rack => rack with { MeterNoisePw = 260 })),
        Of("before-viterbi", rack => rack with { BerBeforeViterbi = true }) with { Job = End("3.1us:-10dB") },
        Of("since-tuning", rack => rack with { BerSinceTuning = true }, run => run.WithRatioOnlyReceiver()),
        Of("ber-freezes", rack => rack with { BerFreezesAt = TimeSpan.FromSeconds(7) }),
    ];

    public static RackCase Named(string name) => All.Append(Sound).Single(example => example.Name == name);

    /// <summary>The example with a search and a seed.</summary>
    public static RackCase By(this RackCase example, SearchMethod method, int seed) =>
        example with { Run = example.Run.Searching(method).Seeded(seed) };

    static Job End(string echoes) =>
        new("end", Signal.Default) { Echoes = EchoProfile.Of([.. echoes.Split(' ').Select(Quantities.ParseEcho)]) };

    static RackCase Of(string trait, Func<SimulatorSettings, SimulatorSettings> rack, Func<SimulatedRun, SimulatedRun>? settings = null)
    {
        var run = SoundRun.With(rack);
        return new(trait, settings?.Invoke(run) ?? run, ThreeEchoes, [Traits.Named(trait)]);
    }

    static SimulatedRun MeasuringNoiseStep(SimulatedRun run) =>
        run with { Method = run.Method with { Budget = run.Method.Budget with { MeasureNoiseStep = true } } };

    // A weak signal brings the meter's faults into C/N_REF.
    static RackCase AtLevel(double dbm, RackCase example) =>
        example with { Job = new("cn-ref", Signal.Default with { Level = new(dbm) }), Figure = Figure.CnRef };
}
