namespace Bench.Procedures;

/// <summary>Finds the echo level at which a receiver loses lock while its errors are still below the reference.</summary>
internal static class LockLimitSearch
{
    /// <param name="search">A search on the level that found no crossing.</param>
    /// <param name="locksAfterLongWait">Tunes the receiver again at the present level, and waits for a long time.</param>
    /// <param name="ct">Stops the search.</param>
    /// <returns>Whether the loss of lock is repeatable. The last reading is then at the strongest level that is received.</returns>
    public static async Task<bool> ConfirmsAsync(SearchState search, Func<Task<bool>> locksAfterLongWait, CancellationToken ct)
    {
        var passing = ErrorCount.BySetting(search.Counts).FindAll(count => !count.Fails);
        var goodDb = passing.Select(count => count.SettingDb).DefaultIfEmpty(double.PositiveInfinity).Max();
        var lostDb = search.UnlockedSettings.Where(settingDb => settingDb > goodDb).DefaultIfEmpty(double.NaN).Min();
        if (double.IsNaN(lostDb))
        {
            return false;
        }

        var gate = 4 * AdaptiveSearch.ShortGate(search);
        while (search.Range.Nearest((goodDb + lostDb) / 2) is var middleDb && middleDb > goodDb && middleDb < lostDb
            && lostDb - goodDb > search.Range.FineDb + 1e-6)
        {
            var decades = await search.ReadAsync(middleDb, gate, ct);
            if (decades is > 0 and < double.PositiveInfinity)
            {
                return false;
            }

            (goodDb, lostDb) = decades <= 0 ? (middleDb, lostDb) : (goodDb, middleDb);
        }

        return double.IsPositiveInfinity(await search.ReadAsync(lostDb, gate, ct))
            && !await locksAfterLongWait()
            && await search.ReadAsync(goodDb, gate, ct) <= 0;
    }
}
