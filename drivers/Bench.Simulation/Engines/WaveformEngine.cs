using Bench.Core;
using Bench.Dvbt;

namespace Bench.Simulation;

/// <summary>A receiver that really decodes a signal. No formula of the echo model is in it.</summary>
internal sealed class WaveformEngine(SimulatorSettings settings, Random random) : IChannelEngine
{
    // The receiver is told its timing, so it has no loops to lose. It counts as locked while a trial decodes well enough for the
    // sync bytes to be found: in the UK mode, down to about 3 dB below the threshold.
    const double LockingBer = 0.05;
    const long LockTrialBits = 100_000;

    // Far below any lock, and far above where single precision overflows.
    const double LowestCnDb = -100;

    // One trial serves every channel, so that lock does not flicker as the noise changes, nor depend on who asked first.
    readonly ulong lockSeed = (ulong)random.NextInt64();

    // A search changes the noise far more often than the echoes.
    (SignalPath[] Paths, DvbtLink Link)? last;

    // The RF model treats the signal as flat. Echoes ripple it, so this is the flat signal that puts the same power through the filter.
    public double SignalPower(ChannelState channel)
    {
        var filterHz = settings.MeterFilterMHz * 1e6;
        var flatShare = Math.Min(1, filterHz / channel.Mode.OccupiedBandwidthHz);
        return channel.Direct.Power * LinkFor(channel).MeasurePower(filterHz).ToRatio() / flatShare;
    }

    public bool CanLock(ChannelState channel) => Decode(channel, LockTrialBits, lockSeed).Ber < LockingBer;

    public long CountErrors(ChannelState channel, long bits) => Decode(channel, bits, (ulong)random.NextInt64()).Errors;

    DecodedBits Decode(ChannelState channel, long bits, ulong seed) =>
        LinkFor(channel).Decode(new(Math.Max(LowestCnDb, Db.FromRatio(channel.Direct.Power / channel.NoisePower).Value)), bits, seed);

    DvbtLink LinkFor(ChannelState channel)
    {
        if (last is not var (paths, link) || paths != channel.Paths || link.Mode != channel.Mode)
        {
            last = (channel.Paths, link = new(channel.Mode, channel.Echoes(), settings.Receiver));
        }

        return link;
    }
}
