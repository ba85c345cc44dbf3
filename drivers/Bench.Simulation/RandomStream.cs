using MathNet.Numerics.Random;

namespace Bench.Simulation;

/// <summary>Each random process has its own generator, so that one more draw by one leaves the others as they were.</summary>
internal enum RandomStream
{
    NoiseLevel,
    StepErrors,
    Meter,
    Errors,
    Faults,
    Packets,
    Wander,
    Locks,
    Failures,
}

internal static class RandomStreams
{
    // System.Random would give neighbouring seeds related numbers.
    public static Random From(this RandomStream stream, int seed) =>
        new Xoshiro256StarStar(unchecked((seed * 7919) + (int)stream), threadSafe: false);
}
