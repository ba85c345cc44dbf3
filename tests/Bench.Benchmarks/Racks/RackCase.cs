using Bench.Simulation;
using static System.FormattableString;

namespace Bench.Benchmarks;

/// <summary>The figure of a result that a case judges.</summary>
internal enum Figure
{
    EndTotal,
    CnRef,
    Enf,
    EchoLevel,
}

/// <summary>One run on a rack whose truth is known.</summary>
/// <param name="Name">A seed, or the name of an example.</param>
/// <param name="Run">The rack and the method.</param>
/// <param name="Job">What is measured.</param>
/// <param name="Traits">The ways in which the rack is not ideal.</param>
internal sealed record RackCase(string Name, SimulatedRun Run, Job Job, IReadOnlyList<Trait> Traits)
{
    public Figure Figure { get; init; }

    public RackTruth Truth => new(Run.Simulator, Job);

    /// <summary>Whether the rack's instruments could get the right figure.</summary>
    public bool CanBeMeasured => Figure == Figure.EchoLevel || (Traits.All(trait => trait.CanBeMeasured) && Truth.HasThreshold);

    public override string ToString()
    {
        var usual = new SimulatorSettings { Seed = Run.Simulator.Seed };
        var settings =
            from property in typeof(SimulatorSettings).GetProperties()
            let value = property.GetValue(Run.Simulator)
            where !Equals(value, property.GetValue(usual))
            select Invariant($"{property.Name}={(value is TimeSpan time ? Quantities.FormatDuration(time) : value)}");
        return $"{Name}: [{string.Join(", ", Traits.Select(trait => trait.Name))}] {Job.Procedure} {Job.Echoes}, "
            + $"{Run.Method.Search.Method.Keyword()}, noise by {Run.Rack.NoiseAttenuator.Driver}, "
            + $"Holds given as {Run.Rack.EchoSimulator?.Holds?.Keyword() ?? "auto"}\n  {string.Join(' ', settings)}";
    }
}
