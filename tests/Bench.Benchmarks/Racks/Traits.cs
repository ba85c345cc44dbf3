using Bench.Drivers;
using Bench.Simulation;

namespace Bench.Benchmarks;

/// <summary>One way in which a rack is not ideal.</summary>
/// <param name="Name">What the table and the command line call it.</param>
/// <param name="Causes">A message names the cause if it has one of these words.</param>
/// <param name="Add">Gives a rack the trait, at a random size.</param>
internal sealed record Trait(string Name, string[] Causes, Func<SimulatedRun, Random, SimulatedRun> Add)
{
    /// <summary>False if the receiver does not give the BER that the method needs.</summary>
    public bool CanBeMeasured { get; init; } = true;
}

/// <summary>The traits, and the range of sizes from which each is drawn.</summary>
internal static class Traits
{
    static readonly string[] Fader = ["echo simulator"], Lock = ["lock"], Relock = ["from lock to lock"], Meter = ["power meter"];

    // The meter and the receiver both see a leak, so it can show as a fault of the attenuator's step.
    static readonly string[] Leak = ["system noise", "attenuator"];

    // A slow change can show between two locks as well as between two references.
    static readonly string[] Drift = ["drift", "from lock to lock"];

    public static IReadOnlyList<Trait> All { get; } =
    [
        Of("ber-floor", ["floor"], (rack, random) => rack with { BerFloor = random.Between(0.1, 1.3) / 1e4 }),
        Of("ber-saturates", [], (rack, random) => rack with { BerCeiling = random.LogBetween(0.5, 10) / 1e3 }),
        Of("ber-falls-again", [], (rack, random) =>
            rack with { BerFallsBelowDb = random.Between(0.8, 2.5), LockMarginDb = random.Between(3, 8) }),
        Of("path-loss", Fader, (rack, random) => rack with { FaderLossPerPathDb = random.Between(0.03, 0.4) }),
        Of("amplitude-sum", Fader, (rack, _) => rack with { FaderHoldsAmplitudeSum = true }),
        new("wrong-holds", Fader, (run, _) => run.Saying(run.Simulator.Holds == HeldLevel.Total ? Holding.Direct : Holding.Total)),
        Of("echo-level", Fader, (rack, random) => rack with { EchoLevelErrorDb = random.Signed(0.1, 0.8) }),
        Of("path-turned", Fader, (rack, random) =>
            rack with { PathTurnedAfter = random.Seconds(0.7, 3), TurnedByDb = Math.Round(random.Between(1, 10)) }),
        Of("slow-lock", Lock, (rack, random) => rack with { LockTime = random.Seconds(1, 5), EchoLockTime = random.Seconds(5, 15) }),
        Of("needs-tuning", Lock, (rack, _) => rack with { RelocksOnlyWhenTuned = true }),
        Of("sync-breaks", Lock, (rack, random) => rack with { SyncBreaksAboveDb = -random.Between(0.5, 6) }),
        Of("lock-spread", Relock, (rack, random) => rack with { LockSpreadDb = random.Between(0.02, 0.2) }),
        Of("two-windows", Relock, (rack, random) => rack with { SecondWindowDb = random.Between(0.1, 0.5) }),
        Of("settling", ["settl"], (rack, random) =>
            rack with { UnsettledDb = random.Between(0.2, 1), UnsettledTime = random.Seconds(0.5, 5) }),
        Of("drift", Drift, (rack, random) => rack with { DriftDbPerHour = random.Signed(2, 30) }),
        Of("wander", Drift, (rack, random) => rack with { WanderDb = random.Between(0.02, 0.15), WanderTime = random.Seconds(10, 120) }),
        Of("receiver-noise", ["system noise"], (rack, random) => rack with { ReceiverNoiseDbm = BelowBucket(rack, random) }),
        OfAttenuator("leak", Leak, (rack, random) => rack with { LeakDb = Math.Round(rack.NoiseLevelDbm - BelowBucket(rack, random), 1) }),
        OfAttenuator("attenuator", ["attenuator"], WithRangeError),
        Of("meter-zero", Meter, (rack, random) => rack with { MeterFloorDbm = -150, MeterZeroPw = random.Signed(20, 300) }),
        Of("meter-noise", Meter, (rack, random) => rack with { MeterNoisePw = random.LogBetween(5, 260) }),
        Of("meter-lag", Meter, (rack, random) => rack with { MeterTimeConstant = random.Seconds(0.03, 0.5) }),
        Of("before-viterbi", ["before Viterbi"], (rack, _) => rack with { BerBeforeViterbi = true }) with { CanBeMeasured = false },
        new("since-tuning", ["averaged since"], (run, _) => run.With(rack => rack with { BerSinceTuning = true }).WithRatioOnlyReceiver())
        {
            CanBeMeasured = false,
        },
        Of("ber-freezes", ["stuck"], WithFrozenBer) with { CanBeMeasured = false },
    ];

    public static Trait Named(string name) => All.FirstOrDefault(trait => trait.Name == name)
        ?? throw new ArgumentException($"There is no trait '{name}'. They are {string.Join(", ", All.Select(trait => trait.Name))}.");

    /// <summary>The same rack, with settings that say which level its fader holds.</summary>
    public static SimulatedRun Saying(this SimulatedRun run, Holding holds) =>
        run with { Rack = run.Rack with { EchoSimulator = run.Rack.EchoSimulator! with { Holds = holds } } };

    static Trait Of(string name, string[] causes, Func<SimulatorSettings, Random, SimulatorSettings> add) =>
        new(name, causes, (run, random) => run.With(rack => add(rack, random)));

    // These need the step attenuator, and not the generator's own noise.
    static Trait OfAttenuator(string name, string[] causes, Func<SimulatorSettings, Random, SimulatorSettings> add) =>
        new(name, causes, (run, random) => run.With(rack => add(rack, random)) with
        {
            Rack = run.Rack with { NoiseAttenuator = RackSettings.Simulated.NoiseAttenuator },
        });

    static double BelowBucket(SimulatorSettings rack, Random random) =>
        Math.Round(Signal.Default.Level.Value - rack.CnRefDb - random.Between(6, 18), 1);

    // The faulty part starts near the no-echo threshold, so that it often lies between the two thresholds.
    static SimulatorSettings WithRangeError(SimulatorSettings rack, Random random)
    {
        var thresholdDb = rack.NoiseLevelAt(rack.Seed ?? 0).Value - Signal.Default.Level.Value + rack.CnRefDb;
        var fromDb = Math.Round(thresholdDb + random.Between(-2, 3));
        return rack with
        {
            AttenuatorRangeErrorDb = random.Signed(0.1, 1),
            AttenuatorRangeFromDb = fromDb,
            AttenuatorRangeToDb = fromDb + 7.9,
        };
    }

    static SimulatorSettings WithFrozenBer(SimulatorSettings rack, Random random) =>
        rack with { BerFreezesAt = random.Seconds(2, 14), FrozenBer = random.LogBetween(0.3, 10) / 1e4 };
}
