namespace Bench.Lab;

/// <summary>The ripples that a delay puts across the carriers, and the nearest delay that gives a whole number of them.</summary>
internal sealed record RippleCount(Delay Delay, double Ripples, Delay Nearest, double NearestRipples)
{
    public static RippleCount Of(Delay delay, DvbtMode mode)
    {
        var nearest = ChannelResponse.NearestWholeRipples(delay, mode);
        return new(delay, RipplesOf(delay), nearest, Math.Round(RipplesOf(nearest)));

        double RipplesOf(Delay of) => Math.Abs(of.Seconds) * mode.OccupiedBandwidthHz;
    }
}
