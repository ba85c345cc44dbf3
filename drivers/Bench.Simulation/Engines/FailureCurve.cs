using Bench.Core;

namespace Bench.Simulation;

/// <summary>How often the analytic receiver's picture starts to fail. Each start is a cluster of one failure or more.</summary>
internal sealed class FailureCurve(SimulatorSettings settings)
{
    /// <summary>A picture cannot fail more often than once a frame.</summary>
    public const double FrameRate = 25;

    static readonly double RateAtPictureMargin = Math.Log(2) / 30;

    double StrayRate => settings.StrayFailuresPerHour / 3600;

    /// <summary>The clusters that start in a second, at a margin over the BER's threshold.</summary>
    public double RateAt(double marginDb)
    {
        var fromNoise = RateAtPictureMargin * Math.Pow(10, -settings.FailureSlope * (marginDb + settings.PictureMarginDb));
        return Math.Min(FrameRate, fromNoise + StrayRate);
    }

    /// <summary>The margin at which as many windows, or seconds, are clean as the criterion says.</summary>
    public double MarginAt(Criterion criterion)
    {
        var windowS = criterion.Kind == CriterionKind.Esr5 ? 1 : criterion.Window!.Value.TotalSeconds;
        var rate = criterion.Reference * windowS / (windowS + ReachOfEarlierClusters(windowS));
        return (Math.Log10(RateAtPictureMargin / (rate - StrayRate)) / settings.FailureSlope) - settings.PictureMarginDb;
    }

    // A cluster that starts before a window can still spoil it. Its later failures are geometric in number, with mean m, so it does with
    // the probability mp/(1 + mp), where p is the share of its time that lies in the window. This is that, integrated over its start.
    double ReachOfEarlierClusters(double windowS)
    {
        var clusterS = settings.FailureClusterTime.TotalSeconds;
        var density = (settings.FailureClusterSize - 1) / clusterS;
        if (density == 0)
        {
            return 0;
        }

        var overlapS = Math.Min(windowS, clusterS);
        var endingInWindow = overlapS - (Math.Log(1 + (density * overlapS)) / density);
        var spanningWindow = (clusterS - overlapS) * density * windowS / (1 + (density * windowS));
        return endingInWindow + spanningWindow;
    }
}
