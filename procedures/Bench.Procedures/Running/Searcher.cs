namespace Bench.Procedures;

/// <summary>Runs one search on the rack, from its first record to its last.</summary>
internal sealed class Searcher(Chain chain, Recorder recorder, MethodSettings settings)
{
    const int MostDisturbedTries = 4;
    const double LeastShareToMeter = 0.02;

    readonly IThresholdSearch search =
        settings.Search.Method == SearchMethod.Adaptive
            ? new AdaptiveSearch(settings.Search.TimeLimit)
            : new StepSearch(settings.Search.Gate);

    /// <summary>The attenuator. Until a reference shows better, the BER is expected to fall a decade for each dB.</summary>
    public Dial AttenuatorDial(Reference? reference = null, double share = 1)
    {
        var range = chain.Rack.NoiseAttenuator.Range;
        return new(Knob.Attenuation, range.Min.Decibels, range.Max.Decibels, range.Step.Decibels, DecadesPerDb(reference), share);
    }

    public Dial LevelDial(Reference reference, double share)
    {
        var range = chain.Rack.EchoSimulator.Range;
        return new(Knob.EchoLevel, range.WeakestLevel.Value, 0, range.LevelStep.Value, DecadesPerDb(reference), share);
    }

    /// <param name="point">What to find.</param>
    /// <param name="dial">The knob.</param>
    /// <param name="goal">Where to start, and how well to find it.</param>
    /// <param name="attenuationDb">The attenuation to hold while a level is found, or to begin with.</param>
    /// <param name="keep">Has the last word on a sound search. One that it refuses is recorded as discarded.</param>
    /// <param name="ct">Stops the search.</param>
    /// <returns>Whether the search was kept.</returns>
    public async Task<bool> RunAsync(
        PointRequest point, Dial dial, SearchGoal goal, double attenuationDb, Func<ThresholdFit?, SearchOutcome, bool> keep,
        CancellationToken ct)
    {
        for (var tries = 0; tries < MostDisturbedTries; tries++)
        {
            var (disturbances, startS) = (chain.Disturbances, recorder.Now);
            await chain.SetAttenuationAsync(attenuationDb, ct);
            var taken = await chain.SetEchoesAsync(EchoesAt(point, dial.Nearest(goal.StartDb)), ct);
            recorder.Add((point with { Echoes = taken }).StartedAt(startS));

            var mode = point.Job.Signal.Mode;
            var probe = new Probe(
                dial, mode, recorder.Record.ScatterIn(mode), (settingDb, gate, token) => ReadAsync(point, settingDb, gate, token));
            var outcome = await search.FindAsync(probe, goal, ct);
            disturbances = chain.IsWary ? chain.Disturbances : disturbances;
            var fit = outcome == SearchOutcome.Found ? probe.Fit : null;
            if (fit is not null && search is AdaptiveSearch && probe.CountedS >= settings.Search.TimeLimit.TotalSeconds)
            {
                recorder.Notice(
                    NoticeKind.Warning, "Search:TimeLimit ended the counting early. The results state the uncertainty that was reached.");
            }

            var kept = keep(fit, outcome);
            var acquired = kept && fit is not null ? await FinishAsync(point, dial, fit, attenuationDb, ct) : null;

            // A cable that has come out must not pass for a receiver that cannot cope.
            var dead = kept && outcome == SearchOutcome.AlwaysFails && !point.IsReference && !await chain.LocksOnCleanSignalAsync(ct);
            if (!await chain.IsUndisturbedAsync(disturbances, ct))
            {
                recorder.Add(new SearchEnded(recorder.Now, SearchOutcome.Discarded, "An instrument lost its settings during the search."));
                chain.IsWary = true;
                continue;
            }

            recorder.Add(dead
                ? throw new MeasurementException(
                    "The receiver no longer locks, even with no echo and no noise.", "Check the receiver and the cabling.")
                : kept ? new SearchEnded(recorder.Now, outcome, Acquired: acquired)
                : new SearchEnded(recorder.Now, SearchOutcome.Discarded, "The noise was set anew."));
            return kept;
        }

        throw Chain.KeepsLosingSettings();
    }

    static double DecadesPerDb(Reference? reference) => Math.Clamp(reference?.SlopePerDb / Math.Log(10) ?? 1, 0.2, 5);

    static EchoProfile EchoesAt(PointRequest point, double settingDb) => point.Knob == Knob.Attenuation
        ? point.Echoes
        : EchoProfile.Of([.. point.Echoes.Echoes.SkipLast(1), point.Echoes.Echoes[^1] with { Level = new(settingDb) }]);

    /// <returns>The level that the echo really took, where that is the knob.</returns>
    async Task<double?> TurnAsync(PointRequest point, double settingDb, CancellationToken ct)
    {
        if (point.Knob == Knob.EchoLevel)
        {
            return (await chain.SetEchoesAsync(EchoesAt(point, settingDb), ct)).Echoes[^1].Level.Value;
        }

        await chain.SetAttenuationAsync(settingDb, ct);
        return null;
    }

    async Task<Reading> ReadAsync(PointRequest point, double settingDb, TimeSpan gate, CancellationToken ct) =>
        await chain.ReadAsync(gate, await TurnAsync(point, settingDb, ct), ct);

    /// <returns>Whether the receiver acquires the signal at the threshold, if the job asks that.</returns>
    async Task<bool?> FinishAsync(PointRequest point, Dial dial, ThresholdFit fit, double attenuationDb, CancellationToken ct)
    {
        if (settings.Budget.MeasureNoiseStep && chain.Rack.PowerMeter is { } meter)
        {
            var beside = fit.Sources.Where(source => Math.Abs(source.Share) >= LeastShareToMeter).Select(source => source.Tally.SettingDb);
            await new Calibrator(chain, meter, recorder).ReadNoiseStepsAsync(point.Knob == Knob.Attenuation ? beside : [attenuationDb], ct);
        }

        if (!point.Job.Acquire || point.Point is null)
        {
            return null;
        }

        // The nearest setting on the side where the receiver passes.
        await TurnAsync(point, dial.Turn(fit.SettingDb, -dial.StepDb / 2), ct);
        return await chain.AcquiresAsync(ct);
    }
}
