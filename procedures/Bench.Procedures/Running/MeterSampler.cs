namespace Bench.Procedures;

/// <summary>
/// Takes readings of the power meter that are independent of each other. A free-running meter answers at once,
/// and some show the same figure until their next update, so two readings close in time would always agree.
/// </summary>
internal sealed class MeterSampler(IPowerMeter meter, TimeProvider clock, Func<double> now)
{
    const double LeastIntervalS = 0.1;
    const int MostRepeats = 22;
    const double LongestUpdateS = 5;

    double? lastWatts;
    int queriesPerUpdate = 1;

    /// <summary>While this is set, the power has just changed, and a figure that repeats shows how the meter updates.</summary>
    public bool IsLearning { get; set; }

    /// <summary>Whether the meter updates only now and then. The first sample after a change is then partly old.</summary>
    public bool UpdatesSlowly => queriesPerUpdate > 1;

    public async Task<double> ReadAsync(CancellationToken ct)
    {
        if (IsLearning)
        {
            return await ReadChangedAsync(ct);
        }

        for (var query = 1; query < queriesPerUpdate; query++)
        {
            await QueryAsync(ct);
        }

        return await QueryAsync(ct);
    }

    async Task<double> ReadChangedAsync(CancellationToken ct)
    {
        var before = lastWatts;
        var startS = now();
        var watts = await QueryAsync(ct);
        var repeats = 0;
        for (; watts == before && repeats < MostRepeats && now() - startS < LongestUpdateS; repeats++)
        {
            watts = await QueryAsync(ct);
        }

        // A meter with no scatter repeats for ever. One with few digits may be taken for a slow one, which costs only time.
        IsLearning = watts != before;
        if (repeats > 0 && IsLearning)
        {
            queriesPerUpdate = Math.Max(queriesPerUpdate, repeats + 2);
        }

        return watts;
    }

    async Task<double> QueryAsync(CancellationToken ct)
    {
        var startS = now();
        lastWatts = await meter.ReadWattsAsync(ct);
        await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, startS + LeastIntervalS - now())), clock, ct);
        return lastWatts.Value;
    }
}
