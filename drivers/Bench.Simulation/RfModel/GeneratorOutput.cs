using Bench.Core;

namespace Bench.Simulation;

/// <summary>What leaves the generator.</summary>
/// <param name="FrequencyHz">The centre of the channel.</param>
/// <param name="Mode">The mode, or null for a signal that the simulated receiver cannot decode.</param>
/// <param name="Paths">The signal's paths; none if it is off.</param>
/// <param name="NoiseDensity">The generator's own noise, in mW/Hz.</param>
internal sealed record GeneratorOutput(double FrequencyHz, DvbtMode? Mode, SignalPath[] Paths, double NoiseDensity)
{
    public static GeneratorOutput Off { get; } = new(0, null, [], 0);

    /// <summary>Whether the two differ in levels at most, which a receiver follows without losing lock.</summary>
    public bool HasShapeOf(GeneratorOutput other)
    {
        var same = FrequencyHz == other.FrequencyHz && Mode == other.Mode && Paths.Length == other.Paths.Length;
        for (var i = 0; same && i < Paths.Length; i++)
        {
            same = Paths[i] with { Power = 0 } == other.Paths[i] with { Power = 0 };
        }

        return same;
    }

    public bool IsSameAs(GeneratorOutput other) =>
        NoiseDensity == other.NoiseDensity && HasShapeOf(other) && Paths.AsSpan().SequenceEqual(other.Paths);
}
