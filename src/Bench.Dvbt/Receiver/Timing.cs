namespace Bench.Dvbt;

/// <summary>
/// Where the receiver puts its FFT window, and the range of delays that its channel estimator passes. Both are taken from the known
/// paths, and stay with the direct path unless moving to a pre-echo takes in more power.
/// </summary>
/// <param name="Advance">How many samples before the end of the direct path's guard interval the window opens.</param>
/// <param name="PassbandCentre">The middle of the estimator's range of delays, in samples after the direct path.</param>
internal readonly record struct Timing(int Advance, double PassbandCentre)
{
    /// <summary>The estimator's range as a fraction of Tu: 64 µs in 2K at 8 MHz, where the pilots allow at most 74.7.</summary>
    public const double PassbandWidth = 64.0 / 224;

    const double PassbandLead = 2.0 / 224;
    const int WindowLead = 4;

    public static Timing For(DvbtMode mode, EchoProfile profile)
    {
        var paths = profile.Echoes.Select(echo => (Delay: mode.SamplesIn(echo.Delay), echo.Power)).Prepend((Delay: 0, Power: 1)).ToList();
        var anchors = paths.Select(path => path.Delay).Where(delay => delay <= 0).OrderDescending().ToList();

        var advance = anchors
            .Select(anchor => (int)Math.Min(mode.GuardSamples, WindowLead + Math.Ceiling(-anchor)))
            .MinBy(early => paths.Sum(path => path.Power * SamplesOutsideGuard(mode, path.Delay + early)));

        var halfWidth = PassbandWidth * mode.FftPoints / 2;
        var centre = anchors
            .Select(anchor => anchor - (PassbandLead * mode.FftPoints) + halfWidth)
            .MinBy(middle => paths.Where(path => Math.Abs(path.Delay - middle) > halfWidth).Sum(path => path.Power));
        return new(advance, centre);
    }

    /// <summary>How many of the window's samples a path fills from a neighbouring symbol, at this delay after the window.</summary>
    public static double SamplesOutsideGuard(DvbtMode mode, double delay) =>
        Math.Min(mode.FftPoints, Math.Abs(delay - Math.Clamp(delay, 0, mode.GuardSamples)));
}
