using Bench.Core;
using MathNet.Numerics.Distributions;

namespace Bench.Simulation;

/// <summary>What the receiver carries from one moment to the next: the lock that it is in, and how far it has settled.</summary>
internal sealed class Acquisition(SimulatorSettings settings, IChannelEngine engine, Random random)
{
    // Finer than any result. Once the penalty has died away to this, the channel is constant again.
    const int PenaltyDecimals = 3;

    readonly bool dependsOnLock = settings.RelocksOnlyWhenTuned || settings.LockSpreadDb > 0 || settings.SecondWindowDb > 0;

    double lockPenaltyDb = Normal.Sample(random, 0, settings.LockSpreadDb);
    bool inSecondWindow = random.Next(2) == 1;
    bool waitsForTuning;
    TimeSpan? locksAt;
    ChannelState? last;
    TimeSpan pathsChanged;

    /// <summary>The channel as the receiver takes it from this time on; null if it does not try to receive it.</summary>
    public ChannelState? Follow(TimeSpan time, ChannelState? channel, Transition transition)
    {
        if (dependsOnLock)
        {
            FollowLock(time, channel, transition);
        }

        if (settings.UnsettledDb > 0 && channel is not null && !HasSameEchoes(channel))
        {
            pathsChanged = time;
        }

        last = channel;
        if (channel is null || waitsForTuning)
        {
            return null;
        }

        var window = inSecondWindow && channel.HasEchoes ? settings.SecondWindowDb : 0;
        var unsettled = settings.UnsettledDb * Math.Exp(-((time - pathsChanged) / settings.UnsettledTime));
        return channel with { PenaltyDb = Math.Round(lockPenaltyDb + window + unsettled, PenaltyDecimals) };
    }

    // The same rule as InputHistory's, but followed through every change, since each lock bears on the next.
    void FollowLock(TimeSpan time, ChannelState? channel, Transition transition)
    {
        var receivable = channel is not null && engine.CanLock(channel);
        if (transition != Transition.Smooth || !receivable)
        {
            if (locksAt <= time)
            {
                EndLock();
            }

            locksAt = null;
        }

        if (transition == Transition.Tuning)
        {
            waitsForTuning = false;
        }

        if (receivable && !waitsForTuning)
        {
            locksAt ??= time + settings.LockTimeFor(channel);
        }
    }

    void EndLock()
    {
        waitsForTuning = settings.RelocksOnlyWhenTuned;
        lockPenaltyDb = Normal.Sample(random, 0, settings.LockSpreadDb);
        inSecondWindow ^= last is { HasEchoes: true };
    }

    // A change of the level of all the paths together is the gain control's work, and does not unsettle the equaliser.
    bool HasSameEchoes(ChannelState channel) =>
        last is not null && (last.Paths == channel.Paths || EchoesOf(last).SequenceEqual(EchoesOf(channel)));

    static IEnumerable<Echo> EchoesOf(ChannelState channel) =>
        channel.Echoes().Echoes.Select(echo => echo with { Level = new(Math.Round(echo.Level.Value, PenaltyDecimals)) });
}
