using Bench.Core;
using Bench.Visa;

namespace Bench.Simulation;

/// <summary>Four simulated instruments on one RF chain. They are reached only through their commands. It is thread-safe.</summary>
public sealed class SimulatedRack
{
    readonly SimulatorSettings settings;
    readonly RackTime time;
    readonly Lock gate = new();
    readonly Generator generator;
    readonly Attenuator attenuator;
    readonly SimulatedInstrument[] instruments;

    /// <summary>Powers a rack up: RF off, the noise at full attenuation, the receiver untuned.</summary>
    /// <param name="settings">Its true values.</param>
    /// <param name="clock">The clock that it runs on; by default a new <see cref="VirtualClock"/>.</param>
    public SimulatedRack(SimulatorSettings settings, TimeProvider? clock = null)
    {
        this.settings = settings;
        Clock = clock ?? new VirtualClock();
        Seed = settings.Seed ?? Random.Shared.Next();
        time = new(Clock);

        var chain = new RfChain(settings, CreateEngine(), RandomStream.NoiseLevel.From(Seed));
        generator = new(settings, chain);
        attenuator = new(settings, chain, RandomStream.StepErrors.From(Seed));
        instruments = [generator, attenuator, new Meter(settings, chain, RandomStream.Meter.From(Seed)), new Receiver(settings, chain)];
        Array.ForEach(instruments, instrument => instrument.PowerUp());
    }

    /// <summary>The names that <see cref="Open"/> takes, as in <c>SIM::generator</c>.</summary>
    public static IReadOnlyList<string> InstrumentNames { get; } = ["generator", "attenuator", "meter", "receiver"];

    /// <summary>The clock that the rack runs on.</summary>
    public TimeProvider Clock { get; }

    /// <summary>The seed in use, given or drawn.</summary>
    public int Seed { get; }

    /// <summary>Whether RF is off and the noise is at full attenuation. For tests and benchmarks.</summary>
    internal bool IsSafe
    {
        get
        {
            lock (gate)
            {
                return generator.IsSafe && attenuator.IsSafe;
            }
        }
    }

    /// <summary>A new connection to an instrument, yet to be opened. Connections to one instrument share its state.</summary>
    /// <exception cref="InputException">No instrument has that name.</exception>
    public ITransport Open(string name)
    {
        var instrument = Array.Find(instruments, each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"The simulated rack has no instrument '{name}'.", Names.Suggest(name, InstrumentNames));
        return new SimulatedTransport(instrument, gate, time, settings.CommandTime);
    }

    /// <summary>The model that the analytic receiver obeys. For tests and benchmarks.</summary>
    internal EchoModel TrueModel(DvbtMode mode) => settings.ModelFor(mode);

    AnalyticEngine CreateEngine() => settings.Engine == SimulatorEngine.Analytic
        ? new AnalyticEngine(settings, RandomStream.Errors.From(Seed))
        : throw new InputException("This build has no waveform engine.", "Set Simulator:Engine to analytic.");
}
