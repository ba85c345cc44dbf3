using Bench.Core;
using Bench.Visa;

namespace Bench.Simulation;

/// <summary>Four simulated instruments that share one RF model. They are reached only through their commands. It is thread-safe.</summary>
public sealed class SimulatedRack
{
    readonly SimulatorSettings settings;
    readonly Uptime time;
    readonly Lock mutex = new();
    readonly Dictionary<string, SimulatedInstrument> instruments;
    readonly List<FiredFault> fired = [];

    /// <summary>Powers a rack up: RF off, the noise at full attenuation, the receiver untuned.</summary>
    /// <param name="settings">Its true values.</param>
    /// <param name="clock">The clock that it runs on; by default a new <see cref="VirtualClock"/>.</param>
    /// <exception cref="InputException">A list of faults names an unknown kind or instrument.</exception>
    public SimulatedRack(SimulatorSettings settings, TimeProvider? clock = null)
    {
        this.settings = settings;
        Clock = clock ?? new VirtualClock();
        Seed = settings.Seed ?? Random.Shared.Next();
        time = new(Clock);

        var rf = new RfModel(settings, CreateEngine(), Seed);
        var faultRandom = RandomStream.Faults.From(Seed);
        FaultInjector FaultsOf(string name) => new(name, settings.Faults, time, faultRandom, fired);
        instruments = new()
        {
            ["generator"] = new Generator(settings, rf, FaultsOf("generator")),
            ["attenuator"] = new Attenuator(settings, rf, FaultsOf("attenuator"), RandomStream.StepErrors.From(Seed)),
            ["meter"] = new Meter(settings, rf, FaultsOf("meter"), RandomStream.Meter.From(Seed)),
            ["receiver"] = new Receiver(settings, rf, FaultsOf("receiver"), Seed),
        };
        foreach (var instrument in instruments.Values)
        {
            instrument.PowerUp(TimeSpan.Zero);
            if (instrument.Faults.OccursAtStart(FaultKind.OldErrors))
            {
                instrument.AddOldErrors();
            }
        }
    }

    /// <summary>The names that <see cref="Open"/> takes, as in <c>SIM::generator</c>.</summary>
    internal static IReadOnlyList<string> InstrumentNames { get; } = ["generator", "attenuator", "meter", "receiver"];

    /// <summary>The clock that the rack runs on.</summary>
    public TimeProvider Clock { get; }

    /// <summary>The seed in use, given or drawn.</summary>
    public int Seed { get; }

    /// <summary>Whether RF is off and the noise is at full attenuation. For tests and benchmarks.</summary>
    internal bool IsSafe => Unsafe.Count == 0;

    /// <summary>The names of the instruments that are not in their safe state. For tests and benchmarks.</summary>
    internal IReadOnlyList<string> Unsafe => Snapshot(instruments.Where(each => !each.Value.IsSafe).Select(each => each.Key));

    /// <summary>The names of the instruments that are hung or off the network at present. For tests and benchmarks.</summary>
    internal IReadOnlyList<string> Unreachable => Snapshot(instruments.Where(each => each.Value.IsUnreachable).Select(each => each.Key));

    /// <summary>The faults that have occurred, oldest first. For tests and benchmarks.</summary>
    internal IReadOnlyList<FiredFault> FiredFaults => Snapshot(fired);

    /// <summary>A new connection to an instrument, yet to be opened. Connections to one instrument share its state.</summary>
    /// <param name="name"><c>generator</c>, <c>attenuator</c>, <c>meter</c> or <c>receiver</c>.</param>
    /// <exception cref="InputException">No instrument has that name.</exception>
    public ITransport Open(string name) => new SimulatedTransport(instruments[NameOf(name)], mutex, time, settings.CommandTime);

    /// <summary>An instrument's name as the rack spells it.</summary>
    internal static string NameOf(string name) =>
        InstrumentNames.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"The simulated rack has no instrument {PlainText.Quote(name)}.", Names.Suggest(name, InstrumentNames));

    /// <summary>The model that the analytic receiver obeys. For tests and benchmarks.</summary>
    internal EchoModel TrueModel(DvbtMode mode) => settings.ModelFor(mode);

    List<T> Snapshot<T>(IEnumerable<T> items)
    {
        lock (mutex)
        {
            return [.. items];
        }
    }

    IChannelEngine CreateEngine() => settings.Engine == SimulatorEngine.Analytic
        ? new AnalyticEngine(settings, RandomStream.Errors.From(Seed))
        : new WaveformEngine(settings, RandomStream.Errors.From(Seed));
}
