using Bench.Core;

namespace Bench.Simulation;

/// <summary>The physics between the RF model and the receiver's counters. It is called under the rack's lock.</summary>
internal interface IChannelEngine
{
    /// <summary>The power in mW of all the paths together, without the noise.</summary>
    double SignalPower(ChannelState channel);

    /// <summary>Whether the receiver can lock. The caller caches the answer.</summary>
    bool CanLock(ChannelState channel);

    /// <summary>The errors in so many further bits from the Viterbi decoder. Asked only of a channel that can lock.</summary>
    long CountErrors(ChannelState channel, long bits);
}

/// <summary>One path through the fader.</summary>
/// <param name="Delay">Its delay from the modulator: zero or more.</param>
/// <param name="Power">Its power at the receiver, in mW.</param>
/// <param name="PhaseDegrees">Its phase at the centre of the channel.</param>
internal readonly record struct SignalPath(Delay Delay, double Power, double PhaseDegrees);

/// <summary>What reaches the receiver.</summary>
/// <param name="Mode">The DVB-T mode.</param>
/// <param name="Paths">Every path, the direct one included: at least one.</param>
/// <param name="NoisePower">The white noise in the mode's occupied bandwidth, in mW.</param>
internal sealed record ChannelState(DvbtMode Mode, SignalPath[] Paths, double NoisePower)
{
    /// <summary>How much more C/N the receiver needs just now than it usually does.</summary>
    public double PenaltyDb { get; init; }

    public bool HasEchoes => Paths.Length > 1;

    /// <summary>The path that a receiver takes for the direct one: the strongest, and the earliest of equals.</summary>
    public SignalPath Direct => Paths[DirectIndex()];

    /// <summary>The other paths, relative to the direct one.</summary>
    public EchoProfile Echoes()
    {
        var index = DirectIndex();
        var direct = Paths[index];
        return new("simulated", [.. Paths.Where((_, i) => i != index).Select(path => new Echo(
            new(path.Delay.Microseconds - direct.Delay.Microseconds),
            Db.FromRatio(path.Power / direct.Power),
            path.PhaseDegrees - direct.PhaseDegrees))]);
    }

    public bool Equals(ChannelState? other) =>
        other is not null && NoisePower == other.NoisePower && PenaltyDb == other.PenaltyDb
        && Mode == other.Mode && Paths.AsSpan().SequenceEqual(other.Paths);

    public override int GetHashCode() => HashCode.Combine(NoisePower, PenaltyDb, Paths.Length, Paths[^1]);

    int DirectIndex()
    {
        var best = 0;
        for (var i = 1; i < Paths.Length; i++)
        {
            var earlier = Paths[i].Delay.Microseconds < Paths[best].Delay.Microseconds;
            best = Paths[i].Power > Paths[best].Power || (Paths[i].Power == Paths[best].Power && earlier) ? i : best;
        }

        return best;
    }
}
