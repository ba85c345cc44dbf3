namespace Bench.Procedures;

/// <summary>The coarse part of either search: gets from any first setting to one with a BER near the reference.</summary>
internal static class Approach
{
    const int MostReadings = 120;
    const double ToleranceDecades = 0.3;
    const double TrustedDecades = 2;

    // A long stride into the noise would pass over the few dB in which a BER can be read, and cost a loss of lock.
    const double LongestNoisyStrideDb = 3;
    const double LongestQuietStrideDb = 12;

    /// <returns>
    /// Null when the search's last reading is near the aim, or as near as the knob allows; otherwise why there is no threshold.
    /// </returns>
    public static async Task<SearchOutcome?> RunAsync(
        SearchState search, double startDb, double aimDecades, TimeSpan gate, CancellationToken ct)
    {
        var range = search.Range;
        (double? Quiet, double? Noisy) bounds = (null, null);
        var setting = range.Nearest(startDb);
        var stride = 1.5;
        var fruitlessBrackets = 0;
        for (var readings = 0; readings < MostReadings; readings++)
        {
            var decades = await search.ReadAsync(setting, gate, ct);
            var towardsNoise = decades < aimDecades ? 1 : -1;
            var atEnd = setting == range.End(towardsNoise);
            if (Math.Abs(decades - aimDecades) <= ToleranceDecades || (atEnd && Math.Abs(decades) <= aimDecades + ToleranceDecades))
            {
                return null;
            }

            if (atEnd)
            {
                if (await search.ConfirmsAsync(gate, ct))
                {
                    return SearchState.Beyond(towardsNoise);
                }

                bounds = (null, null);
                continue;
            }

            bounds = towardsNoise > 0 ? (setting, bounds.Noisy) : (bounds.Quiet, setting);
            stride = Math.Min(2 * stride, towardsNoise > 0 ? LongestNoisyStrideDb : LongestQuietStrideDb);
            var next = Math.Abs(decades) <= TrustedDecades && readings < MostReadings / 8
                ? range.Aim(setting, decades, aimDecades)
                : range.Turn(setting, towardsNoise * stride);
            setting = next == setting ? range.Turn(setting, towardsNoise * range.StepDb) : next;
            if (bounds is ({ } quiet, { } noisy) && (setting - quiet) * (setting - noisy) >= 0)
            {
                setting = range.Nearest((quiet + noisy) / 2);
                if (setting == quiet || setting == noisy)
                {
                    // No setting is left between them: the knob is coarse, the receiver falls off a cliff, or one reading misled.
                    if (double.IsFinite(decades))
                    {
                        return null;
                    }

                    bounds = (null, null);
                    stride = range.StepDb / 2;
                    setting = towardsNoise > 0 ? noisy : quiet;
                    if (++fruitlessBrackets == 3)
                    {
                        break;
                    }
                }
            }
        }

        return SearchOutcome.NoCrossing;
    }
}
