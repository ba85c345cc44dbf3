namespace Bench.Procedures;

/// <summary>The article's search: steps of 0.1 dB, with a fixed gate, until the error ratio crosses the reference.</summary>
internal sealed class StepSearch(TimeSpan givenGate) : IThresholdSearch
{
    const double FirstFineStepDecades = 0.45;
    const double MostSlopeError = 0.35;
    const double LeastFreedom = 6;
    const double LeastBurstsInGate = 5;
    const double MostExtraDecades = 0.5;
    const int MostExtraSteps = 12;
    const int MostFalseCrossings = 6;
    const int StepsBetweenQuietReadings = 60;

    public async Task<SearchOutcome> FindAsync(SearchState search, SearchGoal goal, CancellationToken ct) =>
        await StartAsync(search, goal, ct) ?? await WalkAsync(search, ct) ?? await SecureAsync(search, goal, ct);

    /// <summary>At a low reference value, the given gate may be too short to contain any error.</summary>
    TimeSpan GateOf(SearchState search) => TimeSpan.FromTicks(Math.Max(givenGate.Ticks, search.Rate.TimeFor(LeastBurstsInGate).Ticks));

    Task<double> ReadAsync(SearchState search, double settingDb, CancellationToken ct) => search.ReadAsync(settingDb, GateOf(search), ct);

    async Task<SearchOutcome?> StartAsync(SearchState search, SearchGoal goal, CancellationToken ct)
    {
        if (search.KnownSlope is not null)
        {
            // Two gates at one setting show whether the receiver has settled.
            await ReadAsync(search, search.Range.Nearest(goal.StartDb), ct);
            await ReadAsync(search, search.SettingDb, ct);
            return null;
        }

        if (goal.ReferenceDb is not { } referenceDb)
        {
            var aim = search.Range.Knob == Knob.Attenuation ? FirstFineStepDecades : 0;
            return await Approach.RunAsync(search, search.Range.Aim(goal.StartDb, 0, aim), aim, GateOf(search), ct);
        }

        // One reading with the noise off tells whether there is a threshold at all. From the reference, the steps then go all the way.
        if (await FailsWithNoNoiseAsync(search, ct))
        {
            return SearchOutcome.AlwaysFails;
        }

        await ReadAsync(search, search.Range.Nearest(referenceDb), ct);
        return null;
    }

    async Task<bool> FailsWithNoNoiseAsync(SearchState search, CancellationToken ct) =>
        await ReadAsync(search, search.Range.QuietEnd, ct) > 0 && await search.ConfirmsAsync(GateOf(search), ct);

    async Task<SearchOutcome?> WalkAsync(SearchState search, CancellationToken ct)
    {
        var falseCrossings = 0;
        for (var steps = 1; falseCrossings < MostFalseCrossings; steps++)
        {
            var before = search.Decades;
            var fromDb = search.SettingDb;
            var towardsNoise = before > 0 ? -1 : 1;
            if (fromDb == search.Range.End(towardsNoise))
            {
                return await search.ConfirmsAsync(GateOf(search), ct) ? SearchState.Beyond(towardsNoise) : null;
            }

            // A BER that has stuck would otherwise be followed over the whole range.
            if (steps % StepsBetweenQuietReadings == 0 && before > 0 && await FailsWithNoNoiseAsync(search, ct))
            {
                return SearchOutcome.AlwaysFails;
            }

            var after = await ReadAsync(search, search.Range.FineStep(fromDb, towardsNoise), ct);
            if (after > 0 != before > 0)
            {
                if (double.IsFinite(before + after))
                {
                    return null;
                }

                falseCrossings++;
            }
        }

        return search.Fit is { IsSound: true } ? null : SearchOutcome.NoCrossing;
    }

    /// <summary>A very short walk shows neither the slope nor the scatter, so it gets more steps on either side.</summary>
    async Task<SearchOutcome> SecureAsync(SearchState search, SearchGoal goal, CancellationToken ct)
    {
        var crossingDb = search.SettingDb;
        var furthest = new Dictionary<int, double> { [-1] = crossingDb, [1] = crossingDb };
        bool IsSecure() =>
            search.Fit is { IsSound: true } && search.SlopeError <= MostSlopeError
                && (!goal.EndsPoint || search.Scatter.Freedom >= LeastFreedom);

        for (var extra = 0; extra < MostExtraSteps && !IsSecure(); extra++)
        {
            var side = search.Decades > 0 == (extra == 0) ? 1 : -1;
            var nextDb = search.Range.FineStep(furthest[side], side);
            var decades = await ReadAsync(search, nextDb, ct);

            // On a steep curve, further steps would add nothing to the fit, so they begin again from the crossing.
            furthest[side] = Math.Abs(decades) > MostExtraDecades ? search.Range.FineStep(crossingDb, -side) : nextDb;
        }

        return search.Fit is { IsSound: true } ? SearchOutcome.Found : SearchOutcome.NoCrossing;
    }
}
