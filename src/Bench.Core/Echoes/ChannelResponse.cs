using System.Numerics;

namespace Bench.Core;

/// <summary>What a profile does to each carrier.</summary>
public static class ChannelResponse
{
    /// <summary>|H|² at a distance from the centre of the channel, relative to the direct path.</summary>
    public static double PowerGain(EchoProfile profile, double offsetHz)
    {
        var sum = Complex.One;
        foreach (var echo in profile.Echoes)
        {
            var phase = double.DegreesToRadians(echo.PhaseDegrees) - (Math.Tau * offsetHz * echo.Delay.Seconds);
            sum += Complex.FromPolarCoordinates(Math.Sqrt(echo.Power), phase);
        }

        return (sum.Real * sum.Real) + (sum.Imaginary * sum.Imaginary);
    }

    /// <summary>|H|² of each carrier, lowest frequency first.</summary>
    public static double[] CarrierGains(EchoProfile profile, DvbtMode mode) =>
        [.. Enumerable.Range(-mode.Carriers / 2, mode.Carriers).Select(k => PowerGain(profile, k / mode.UsefulTime.Seconds))];

    /// <summary>The nearest delay that puts a whole number of ripples, at least one, across the carriers.</summary>
    public static Delay NearestWholeRipples(Delay delay, DvbtMode mode)
    {
        var ripples = Math.Max(1, Math.Round(Math.Abs(delay.Seconds) * mode.OccupiedBandwidthHz));
        return new(Math.CopySign(ripples / mode.OccupiedBandwidthHz * 1e6, delay.Microseconds));
    }
}
