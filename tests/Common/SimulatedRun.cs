using Bench.Drivers;
using Bench.Procedures;
using Bench.Simulation;

namespace Bench.Testing;

/// <summary>A plan run in memory, through the real drivers, on a simulated rack whose truth can then be asked.</summary>
internal sealed record SimulatedRun
{
    public SimulatorSettings Simulator { get; init; } = new() { Seed = 1 };

    public RackSettings Rack { get; init; } = RackSettings.Simulated;

    public MethodSettings Method { get; init; } = new();

    public Action<Observation>? Observer { get; init; }

    public SimulatedRun Seeded(int seed) => With(simulator => simulator with { Seed = seed });

    public SimulatedRun With(Func<SimulatorSettings, SimulatorSettings> change) => this with { Simulator = change(Simulator) };

    public SimulatedRun Searching(SearchMethod method) => Searching(search => search with { Method = method });

    public SimulatedRun Searching(Func<SearchSettings, SearchSettings> change) =>
        this with { Method = Method with { Search = change(Method.Search) } };

    public SimulatedRun WithAttenuatorStep(double stepDb) =>
        With(simulator => simulator with { AttenuatorStepDb = stepDb, AttenuatorMaxDb = 120 }) with
        {
            Rack = Rack with { NoiseAttenuator = Rack.NoiseAttenuator with { StepDb = stepDb, MaxDb = 120 } },
        };

    public SimulatedRun WithRatioOnlyReceiver() => With(simulator => simulator with { RatioOnly = true }) with
    {
        Rack = Rack with
        {
            Receiver = Rack.Receiver with
            {
                Commands = new() { Tune = "FREQ {hz}", Lock = "SYNC?", Ber = "BER?" },
                AveragingTime = Simulator.RatioWindow,
            },
        },
    };

    /// <summary>The true model, by the criterion of the search.</summary>
    public EchoModel Truth(DvbtMode mode) => Method.Search.Criterion switch
    {
        { Kind: CriterionKind.Ber } criterion => TruthAtBer(mode, criterion.Reference),
        { Kind: CriterionKind.Per } criterion => TruthAtPer(mode, criterion.Reference),
        { CountsFailures: true } criterion => Simulator.ModelByPicture(mode, criterion),
        _ => Simulator.ModelFor(mode),
    };

    /// <summary>The true model where the threshold is at a BER after Viterbi.</summary>
    public EchoModel TruthAtBer(DvbtMode mode, double ber) => Simulator.ModelAtBer(mode, ber);

    /// <summary>The true model where the threshold is at a packet error ratio.</summary>
    public EchoModel TruthAtPer(DvbtMode mode, double packetErrorRatio) => Simulator.ModelAtPer(mode, packetErrorRatio);

    public Task<RunResults> RunAsync(params Job[] jobs) => RunAsync(new Plan("test", jobs));

    public Task<RunResults> RunAsync(Plan plan) => RunAsync(plan, new SimulatedRack(Simulator), default);

    public async Task<RunResults> RunAsync(Plan plan, SimulatedRack simulator, CancellationToken ct)
    {
        var services = new RackServices(simulator.Clock, (resource, _) => simulator.Open(resource.Device));
        await using var rack = await Drivers.Rack.ConnectAsync(Rack, services, ct);
        return await new Runner(rack, Method) { Observer = Observer }.RunAsync(plan, ct);
    }
}
