using MathNet.Numerics.Distributions;

namespace Bench.Simulation;

/// <summary>Random counts of events that come in bursts.</summary>
/// <param name="burstiness">The variance of a count over its mean.</param>
/// <param name="random">The random generator.</param>
internal sealed class BurstyCounts(double burstiness, Random random)
{
    // Past this mean a count is as good as normal, and would soon overflow the Poisson sampler.
    const double LargeCount = 1e7;

    // Bursts arrive as a Poisson process, with geometric lengths of mean L. So variance/mean is 2L − 1 over any gate.
    public long Draw(double mean)
    {
        if (mean > LargeCount)
        {
            return (long)Normal.Sample(random, mean, Math.Sqrt(burstiness * mean));
        }

        var length = (burstiness + 1) / 2;
        var bursts = DrawPoisson(mean / length);

        // The sum of geometric variates is negative binomial, which is a Poisson variate with a gamma mean.
        return bursts == 0 || length == 1 ? bursts : bursts + DrawPoisson(Gamma.Sample(random, bursts, 1 / (length - 1)));
    }

    long DrawPoisson(double mean) => mean > 0 ? Poisson.Sample(random, mean) : 0;
}
