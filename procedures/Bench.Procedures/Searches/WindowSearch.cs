namespace Bench.Procedures;

/// <summary>
/// The two searches where each reading is a window that ends at its first failure. Short windows find the failures first.
/// The step search then reduces the noise by 0.1 dB up to the first clean window, as labs do.
/// The adaptive search watches wherever a window is worth most, until the uncertainty is met.
/// </summary>
internal sealed class WindowSearch(SearchMethod method, TimeSpan timeLimit) : IThresholdSearch
{
    const double ShortPartOfWindow = 0.1;
    const double NearEnoughNepers = 3;
    const double LongestStrideDb = 3;
    const int MostWindows = 400;

    // A step search whose windows leave more doubt than this has been misled by a stray failure, and goes on.
    const double MostStepU95Nepers = 4;

    // The time between two windows, as a part of the mean time between failures at the threshold.
    const double Overhead = 0.07;

    public async Task<SearchOutcome> FindAsync(SearchState search, SearchGoal goal, CancellationToken ct)
    {
        var outcome = await ApproachAsync(search, goal, ct);
        if (method == SearchMethod.Step)
        {
            outcome ??= await WalkAsync(search, ct);
        }

        return outcome ?? await RefineAsync(search, goal, ct);
    }

    static async Task<bool> FailsAsync(SearchState search, double settingDb, TimeSpan window, CancellationToken ct)
    {
        await search.ReadAsync(settingDb, window, ct);
        return search.Counts[^1].Errors > 0;
    }

    /// <summary>Ends at a setting that fails at once, near one that lasts for a short window.</summary>
    static async Task<SearchOutcome?> ApproachAsync(SearchState search, SearchGoal goal, CancellationToken ct)
    {
        var range = search.Range;
        double DbFor(double nepers, double atDb) => Math.Clamp(nepers / search.SlopePriorAt(atDb).PerDb, range.StepDb, LongestStrideDb);
        var settingDb = range.Turn(goal.StartDb, DbFor(NearEnoughNepers, goal.StartDb));
        if (search.KnownSlope is not null)
        {
            await FailsAsync(search, settingDb, search.Rate.Window, ct);
            return null;
        }

        double? passedDb = null;
        double? failedDb = null;
        for (var strideNepers = 2 * NearEnoughNepers; ; strideNepers *= 2)
        {
            var fails = await FailsAsync(search, settingDb, ShortPartOfWindow * search.Rate.Window, ct);
            failedDb = fails ? settingDb : failedDb;
            passedDb = fails ? passedDb : settingDb;
            if ((passedDb, failedDb) is ({ } quietDb, { } noisyDb))
            {
                settingDb = range.Nearest((quietDb + noisyDb) / 2);
                var isNearEnough = Math.Abs(quietDb - noisyDb) <= DbFor(NearEnoughNepers, settingDb) + 1e-6;
                if (isNearEnough || settingDb == quietDb || settingDb == noisyDb)
                {
                    return null;
                }
            }
            else if (settingDb == range.End(fails ? -1 : 1))
            {
                return await IsBeyondAsync(search, fails ? -1 : 1, ct) ? SearchState.Beyond(fails ? -1 : 1) : null;
            }
            else
            {
                settingDb = range.Turn(settingDb, (fails ? -1 : 1) * DbFor(strideNepers, settingDb));
            }
        }
    }

    /// <summary>At the noisy end one clean window decides, as it does in a lab. At the quiet end it takes three failures.</summary>
    static async Task<bool> IsBeyondAsync(SearchState search, int end, CancellationToken ct)
    {
        for (var windows = end > 0 ? 1 : 3; windows > 0; windows--)
        {
            if (await PassesAsync(search, search.Range.End(end), ct) != end > 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Watches for the criterion's whole time, unless more failures come than it allows.</summary>
    static async Task<bool> PassesAsync(SearchState search, double settingDb, CancellationToken ct)
    {
        var endS = search.CountedS + search.Rate.Window.TotalSeconds;
        for (var failures = 0; failures <= search.Rate.Criterion.FailuresAllowed; failures++)
        {
            if (endS <= search.CountedS || !await FailsAsync(search, settingDb, TimeSpan.FromSeconds(endS - search.CountedS), ct))
            {
                return true;
            }
        }

        return false;
    }

    static async Task<SearchOutcome?> WalkAsync(SearchState search, CancellationToken ct)
    {
        var range = search.Range;
        var failed = search.Counts.Where(count => count.Errors > 0).Select(count => count.SettingDb).ToList();
        if (failed.Count == 0)
        {
            return null;
        }

        var settingDb = failed[^1];
        while (settingDb != range.QuietEnd)
        {
            settingDb = range.FineStep(settingDb, -1);
            if (await PassesAsync(search, settingDb, ct))
            {
                return null;
            }
        }

        return await IsBeyondAsync(search, -1, ct) ? SearchOutcome.AlwaysFails : null;
    }

    async Task<SearchOutcome> RefineAsync(SearchState search, SearchGoal goal, CancellationToken ct)
    {
        var range = search.Range;
        while (search.Counts.Count < MostWindows && WindowPosterior.Of(range.Knob, search.Counts, search.SlopePriorAt) is { } posterior)
        {
            var fit = posterior.Fit;
            var end = Array.Find([1, -1], side => fit.DecadesAt(range.End(side)) * side < 0);
            if (end != 0 && await IsBeyondAsync(search, end, ct))
            {
                return SearchState.Beyond(end);
            }

            var timeIsUp = search.CountedS >= timeLimit.TotalSeconds;
            if (end == 0 && fit.IsSound && (timeIsUp || IsEnough(fit, goal)))
            {
                return SearchOutcome.Found;
            }

            if (search.CountedS >= 2 * timeLimit.TotalSeconds)
            {
                break;
            }

            await FailsAsync(search, BestSetting(search, posterior), search.Rate.Window, ct);
        }

        return search.Fit is { IsSound: true } ? SearchOutcome.Found : SearchOutcome.NoCrossing;
    }

    bool IsEnough(ThresholdFit fit, SearchGoal goal) => method == SearchMethod.Step
        ? Scatter.Known.U95(fit.LogBerVariance) <= MostStepU95Nepers
        : goal.Shortfall(fit, Scatter.Known) <= 1;

    static double BestSetting(SearchState search, WindowPosterior posterior)
    {
        var fit = posterior.Fit;
        var window = search.Rate.Window.TotalSeconds * search.Rate.Criterion.Reference;
        return Enumerable.Range(-2, 9).Select(step => search.Range.Nearest(fit.SettingAt(0.2 * step))).Distinct()
            .MaxBy(settingDb => posterior.WorthOf(settingDb, window, Overhead));
    }
}
