using Bench.Core;
using MathNet.Numerics.Distributions;

namespace Bench.Simulation;

/// <summary>A receiver that obeys the echo model exactly, and whose errors come in random bursts.</summary>
internal sealed class AnalyticEngine(SimulatorSettings settings, Random random) : IChannelEngine
{
    // Past this mean a count is as good as normal, and would soon overflow the Poisson sampler.
    const double LargeCount = 1e7;

    // A search turns the noise far more often than the echoes.
    (DvbtMode? Mode, SignalPath[]? Paths, double Bucket, double EchoNoise) last;

    public double SignalPower(ChannelState channel) => channel.Paths.Sum(path => path.Power);

    public bool CanLock(ChannelState channel) => MarginDb(channel) > -settings.LockMarginDb;

    public long CountErrors(ChannelState channel, long bits) => Math.Min(bits, DrawCount(Ber(channel) * bits));

    /// <summary>The mean BER: the reference BER at no margin, and a parabola in log BER around it.</summary>
    public double Ber(ChannelState channel)
    {
        // The parabola is held at its peak, so that more noise never gives fewer errors.
        var margin = Math.Clamp(MarginDb(channel), -1 / settings.BerCurvature, 100);
        var decades = settings.BerSlope * margin * (1 + (settings.BerCurvature * margin / 2));
        return Math.Min(0.5, DvbtMode.ReferenceBer * Math.Pow(10, -decades));
    }

    double MarginDb(ChannelState channel)
    {
        if (channel.Paths != last.Paths || channel.Mode != last.Mode)
        {
            var model = settings.ModelFor(channel.Mode);
            var direct = channel.Direct.Power;
            last = (channel.Mode, channel.Paths, model.A0 * direct, model.NoiseOf(channel.Echoes()).Enf * direct);
        }

        return Db.FromRatio(last.Bucket / (channel.NoisePower + last.EchoNoise)).Value;
    }

    // Bursts arrive as a Poisson process, with geometric lengths of mean L. So variance/mean is 2L − 1 over any gate.
    long DrawCount(double mean)
    {
        if (mean > LargeCount)
        {
            return (long)Normal.Sample(random, mean, Math.Sqrt(settings.Burstiness * mean));
        }

        var length = (settings.Burstiness + 1) / 2;
        var bursts = DrawPoisson(mean / length);

        // The sum of geometric variates is negative binomial, which is a Poisson variate with a gamma mean.
        return bursts == 0 || length == 1 ? bursts : bursts + DrawPoisson(Gamma.Sample(random, bursts, 1 / (length - 1)));
    }

    long DrawPoisson(double mean) => mean > 0 ? Poisson.Sample(random, mean) : 0;
}
