namespace Bench.Procedures;

/// <summary>
/// Chooses the settings that may place a threshold. Far from the crossing a real curve has a floor, saturates, or falls again,
/// so a reading is not near the threshold just because its error ratio is near the reference.
/// </summary>
internal static class Crossing
{
    const double MostDecades = 1;
    const double FallSigmas = 4;

    // With a fifth of the noise or less, a reading shows the floor of the curve and not its slope.
    const double LeastShareOfNoise = 0.2;

    /// <returns>The settings near the crossing, from the quietest to the noisiest.</returns>
    public static List<ErrorCount> SettingsNear(Knob knob, IEnumerable<ErrorCount> readings)
    {
        var settings = ErrorCount.BySetting(readings).OrderBy(count => knob.PowerOf(count.SettingDb)).ToList();
        if (settings.Count < 2)
        {
            return settings;
        }

        var firstFailing = IndexOfCrossing(settings);
        var quiet = settings[..firstFailing].AsEnumerable().Reverse().ToList();
        var noisy = settings[firstFailing..];
        var near = Outwards(quiet, -1).Concat(Outwards(noisy, 1)).ToList();
        if (knob == Knob.Attenuation && near.Count > 0)
        {
            var powerAtCrossing = knob.PowerOf(settings[Math.Min(firstFailing, settings.Count - 1)].SettingDb);
            near.RemoveAll(count => knob.PowerOf(count.SettingDb) < LeastShareOfNoise * powerAtCrossing);
        }

        if (near.Count(count => count.Errors > 0) < 2)
        {
            // A coarse knob or a steep curve leaves only the neighbours of the crossing.
            var sides = quiet.Count > 0 && quiet[0].Errors > 0 && noisy.Count > 0 ? 1 : 2;
            near = [.. near.Union(quiet.Take(sides).Concat(noisy.Take(sides)).Where(count => count.Errors > 0))];
        }

        return [.. near.OrderBy(count => knob.PowerOf(count.SettingDb))];
    }

    /// <summary>Of the places where passing turns to failing, the one that most settings agree with, and then the quietest.</summary>
    static int IndexOfCrossing(List<ErrorCount> settings)
    {
        var (best, bestScore, score) = (settings[0].Fails ? 0 : settings.Count, int.MinValue, 0);
        for (var i = 1; i < settings.Count; i++)
        {
            score += settings[i - 1].Fails ? -1 : 1;
            if (!settings[i - 1].Fails && settings[i].Fails && score > bestScore)
            {
                (best, bestScore) = (i, score);
            }
        }

        return best;
    }

    /// <summary>Walks away from the crossing, until two settings in a row are a decade off or have turned back.</summary>
    static IEnumerable<ErrorCount> Outwards(List<ErrorCount> side, int towardsNoise)
    {
        ErrorCount? last = null;
        var strays = 0;
        foreach (var count in side)
        {
            var isFar = count.Errors > 0 ? Math.Abs(count.Decades) > MostDecades : count.AtReference > 10 * Scatter.TypicalBurstiness;
            strays = isFar || (towardsNoise > 0 && last is { } inner && HasFallen(inner, count)) ? strays + 1 : 0;
            if (strays == 2)
            {
                yield break;
            }

            if (strays == 0)
            {
                last = count;
                yield return count;
            }
        }
    }

    static bool HasFallen(ErrorCount inner, ErrorCount outer)
    {
        var sigma = Math.Sqrt(Scatter.TypicalBurstiness * ((1 / (inner.Errors + 1)) + (1 / (outer.Errors + 1))));
        return !outer.Fails && inner.LogExcess - outer.LogExcess > Math.Max(1, FallSigmas * sigma);
    }
}
