using MathNet.Numerics;

namespace Bench.Simulation;

/// <summary>A receiver that obeys the echo model exactly, and whose errors come in random bursts.</summary>
internal sealed class AnalyticEngine(SimulatorSettings settings, Random random) : IChannelEngine
{
    // Keeps an echo that is set to the very level at which sync breaks from breaking it by a rounding error.
    const double LevelSlackDb = 1e-6;

    readonly ReceiverCurves curves = new(settings);
    readonly BurstyCounts errors = new(settings.Burstiness, random);

    public double SignalPower(ChannelState channel) =>
        channel.Paths.Sum(path => path.Power) + (settings.MeterSeesRipple ? Ripple(channel) : 0);

    public bool CanLock(ChannelState channel) => curves.MarginDb(channel) > -settings.LockMarginDb && !BreaksSync(channel);

    public long CountErrors(ChannelState channel, long bits) => Math.Min(bits, errors.Draw(curves.ReportedBer(channel) * bits));

    bool BreaksSync(ChannelState channel) =>
        settings.SyncBreaksAboveDb is { } limit && channel.Echoes().Echoes.Any(echo => echo.Level.Value > limit + LevelSlackDb);

    // Each pair of paths ripples |H|² as a cosine of the frequency, whose mean across the filter is a sinc.
    double Ripple(ChannelState channel)
    {
        var widthHz = Math.Min(settings.MeterFilterMHz * 1e6, channel.Mode.OccupiedBandwidthHz);
        return channel.Paths.SelectMany((first, i) => channel.Paths.Skip(i + 1).Select(second =>
            2 * Math.Sqrt(first.Power * second.Power)
            * Math.Cos(double.DegreesToRadians(first.PhaseDegrees - second.PhaseDegrees))
            * Trig.Sinc(widthHz * (first.Delay.Seconds - second.Delay.Seconds)))).Sum();
    }
}
