using Bench.Simulation;
using MathNet.Numerics.Random;
using static System.FormattableString;

namespace Bench.Benchmarks;

/// <summary>What befalls a run of the soak.</summary>
internal enum Ordeal
{
    /// <summary>Passing faults of every kind at once.</summary>
    EveryKind,

    /// <summary>Passing faults of one kind, often enough to strike wherever that kind matters.</summary>
    OneKind,

    /// <summary>Passing faults of every kind, and one that comes to stay.</summary>
    Lasting,

    /// <summary>Passing faults of every kind, and the operator stops the run.</summary>
    Stopped,
}

/// <summary>One run of the soak. Its seed decides everything.</summary>
internal sealed record SoakCase(int Seed, Ordeal Ordeal, SimulatedRun Run, Job Job, TimeSpan? StopAt)
{
    static readonly FaultKind[] Kinds = Enum.GetValues<FaultKind>();

    // A run has only a few of the exchanges that these can spoil.
    static readonly FaultKind[] SeldomPossible =
    [
        FaultKind.Greeting, FaultKind.NotANumber, FaultKind.UnitSuffix, FaultKind.RoundSetting, FaultKind.ClampSetting, FaultKind.Watts,
        FaultKind.NegativeBer, FaultKind.ZeroBer, FaultKind.StaleValue, FaultKind.CounterReset, FaultKind.CounterWrap,
    ];

    public bool HasOnlyPassingFaults => Ordeal is Ordeal.EveryKind or Ordeal.OneKind;

    public static SoakCase Draw(int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var ordeal =
            random.Next(20) switch { < 9 => Ordeal.EveryKind, < 15 => Ordeal.OneKind, < 19 => Ordeal.Lasting, _ => Ordeal.Stopped };
        var run = new SimulatedRun().Seeded(seed)
            .Searching(OneOf(random, SearchMethod.Step, SearchMethod.Adaptive))
            .With(simulator => simulator with
            {
                CnRefDb = Math.Round(18 + (2 * random.NextDouble()), 2),
                Holds = OneOf(random, HeldLevel.Direct, HeldLevel.Total),
                Faults = DrawFaults(ordeal, random),
            });
        run = random.Next(3) == 0 ? run.WithRatioOnlyReceiver() : run;
        run = random.Next(4) == 0 ? WithOwnNoise(run) : run;

        // Only a meter that is set to dBm can wrongly answer in watts.
        run = random.Next(2) == 0 ? WithMeterInDbm(run) : run;
        return new(seed, ordeal, run, DrawJob(random), ordeal == Ordeal.Stopped ? DrawTime(random) : null);
    }

    public override string ToString()
    {
        var (simulator, faults) = (Run.Simulator, Run.Simulator.Faults);
        return Invariant($"seed {Seed}: {Job.Procedure} {Job.Echoes}, {Run.Method.Search.Method.Keyword()} search, ")
            + (simulator.RatioOnly ? "ratio only, " : "counts, ")
            + Invariant($"noise by {Run.Rack.NoiseAttenuator.Driver}, holds {simulator.Holds.Keyword()}, {faults.Passing} at {faults.Rate}")
            + (faults.Lasting == "" ? "" : Invariant($", lasting {faults.Lasting} from {faults.LastingFrom.TotalSeconds} s"))
            + (StopAt is { } time ? Invariant($", stopped at {time.TotalSeconds} s") : "");
    }

    static T OneOf<T>(Random random, params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    // From before the first command to the end of a short run, with the early seconds, where the set-up is, favoured.
    static TimeSpan DrawTime(Random random) => TimeSpan.FromSeconds(Math.Round(40 * Math.Pow(random.NextDouble(), 2), 2));

    static FaultSettings DrawFaults(Ordeal ordeal, Random random)
    {
        var kind = OneOf(random, Kinds);
        var everyKind = new FaultSettings { Passing = "all", Rate = OneOf(random, 0.0005, 0.001, 0.002) };
        return ordeal switch
        {
            Ordeal.OneKind => new() { Passing = kind.Keyword(), Rate = SeldomPossible.Contains(kind) ? 0.05 : 0.01 },
            Ordeal.Lasting => everyKind with
            {
                Lasting = $"{kind.Keyword()}@{FaultList.OnlyIn(kind) ?? OneOf(random, "generator", "attenuator", "meter", "receiver")}",
                LastingFrom = DrawTime(random),
            },
            _ => everyKind,
        };
    }

    static Job DrawJob(Random random)
    {
        Job Named(string procedure) => new(procedure, Signal.Default);
        Delay AnyDelay() => OneOf(random, BuiltInEchoes.Table1Delays);
        return random.Next(20) switch
        {
            < 8 => Named("end") with { Echoes = BuiltInEchoes.Table2 },
            < 12 => Named("end") with { Echoes = EchoProfile.Of(new Echo(AnyDelay(), new(-random.Next(8, 25)))) },
            < 14 => Named("cn-ref"),
            < 15 => Named("tolerance") with { Delays = [new(0.92), new(13.03), new(100)] },
            < 16 => Named("tolerance") with { Delays = [AnyDelay()] },
            < 18 => Named("echo-noise") with { Delays = [AnyDelay()], Points = 4 },
            < 19 => Named("echo-pair") with { Points = 3 },
            _ => Named("multi-echo"),
        };
    }

    static SimulatedRun WithOwnNoise(SimulatedRun run) => run with { Rack = run.Rack with { NoiseAttenuator = run.Rack.Modulator } };

    static SimulatedRun WithMeterInDbm(SimulatedRun run) => run with
    {
        Rack = run.Rack with
        {
            PowerMeter = run.Rack.PowerMeter! with { Unit = Drivers.PowerUnit.Dbm, Commands = new() { Configure = ["UNIT:POW DBM"] } },
        },
    };
}
