namespace Bench.Procedures;

/// <summary>Runs one search on the rack, from its first record to its last. If it finds nothing, the receiver is checked.</summary>
internal sealed class SearchRunner(RackControl control)
{
    const int MostTries = 5;
    const int IdenticalReadingsThatMayBeStuck = 3;
    const double ScanFromDb = 15;
    const double ScanStrideDb = 0.75;

    readonly SignalPath path = control.Path;
    readonly Recorder recorder = control.Recorder;
    readonly SearchSettings settings = control.Settings.Search;

    public SweptRange AttenuatorRange(Reference? reference = null, double share = 1)
    {
        var range = path.AttenuationRange;
        return new(Knob.Attenuation, range.Min.Decibels, range.Max.Decibels, range.Step.Decibels, DecadesPerDb(reference), share);
    }

    public SweptRange LevelRange(Reference reference, double share)
    {
        var range = control.Rack.EchoSimulator.Range;
        return new(Knob.EchoLevel, range.WeakestLevel.Value, 0, range.LevelStep.Value, DecadesPerDb(reference), share);
    }

    /// <returns>The search as it was recorded. It is discarded only if the request refused it.</returns>
    public async Task<SearchRecord> RunAsync(SearchRequest request, CancellationToken ct)
    {
        var wasStuck = false;
        var scansFirst = false;
        for (var tries = 0; tries < MostTries; tries++)
        {
            var disturbances = path.Disturbances;
            var (search, outcome) = await path.Entries.AllowCorrectionAsync(
                async () =>
                {
                    var begun = await BeginAsync(request, ct);
                    return (begun, await FindAsync(request, begun, scansFirst, ct));
                },
                DiscardOpenSearch);
            disturbances = control.Receiver.VerifiesEachReading ? path.Disturbances : disturbances;
            var response = NeedsResponseCheck(request, outcome) ? await new ResponseCheck(control).RunAsync(ct) : CleanResponse.Follows;
            if (request.RelocksAfter && outcome == SearchOutcome.Found)
            {
                await control.Lock.BreakAsync(ct);
            }

            // The first low-level search only shows whether a second is needed, so it does not wait for the instruments to be checked.
            var isRough = request.Point is { LevelDropDb: not null, IsRepeat: true };
            if (!isRough && !await path.IsUndisturbedAsync(disturbances, ct))
            {
                Discard("An instrument lost its settings during the search.");
                control.Receiver.VerifiesEachReading = true;
            }
            else if (response == CleanResponse.WasStuck)
            {
                wasStuck = true;
                Discard("The receiver's figure had stuck.");
                recorder.Notice(NoticeKind.Warning, StuckFigure);
            }
            else if (response != CleanResponse.Follows && !request.Point.IsReference)
            {
                // A cable that has come out must not pass for a receiver that cannot cope.
                throw new MeasurementException(
                    "The receiver no longer locks, or its figure has stuck, even with no echo and no noise.",
                    "Check the receiver and the cabling.");
            }
            else if (!scansFirst && response == CleanResponse.Follows && MayHaveBeenMisled(request, outcome))
            {
                scansFirst = true;
                Discard("No crossing was found, so the search begins again from the quiet side.");
                await path.TuneAsync(ct);
            }
            else
            {
                return await EndAsync(request, search, outcome, ct);
            }
        }

        throw wasStuck
            ? new MeasurementException("The receiver's figure has stuck again and again, with lock shown.", "Restart the receiver.")
            : SignalPath.KeepsLosingSettings();
    }

    string StuckFigure =>
        $"The receiver's {control.Receiver.Criterion.Quantity} had stuck, with lock shown. "
        + "It was tuned again, and the search was repeated.";

    /// <summary>Deep in the noise some receivers show few errors or none, and a search that starts there goes the wrong way.</summary>
    bool MayHaveBeenMisled(SearchRequest request, SearchOutcome outcome) => !control.Receiver.Criterion.CountsFailures
        && request.Point is { Knob: Knob.Attenuation, LevelDropDb: null }
        && outcome is SearchOutcome.NoCrossing or SearchOutcome.NeverFails;

    static EchoProfile EchoesAt(PointRequest point, double settingDb) =>
        point.Knob == Knob.Attenuation ? point.Echoes : point.Echoes.WithLastLevel(new(settingDb));

    /// <summary>Until a reference shows better, the slope is that of a typical receiver.</summary>
    double DecadesPerDb(Reference? reference)
    {
        var typical = new ErrorRate(control.Receiver.Criterion, path.Signal.Mode).TypicalDecadesPerDb;
        return Math.Clamp(reference?.SlopePerDb / Math.Log(10) ?? typical, 0.2 * typical, 5 * typical);
    }

    async Task<SearchState> BeginAsync(SearchRequest request, CancellationToken ct)
    {
        var point = request.Point;
        var startS = recorder.Now;
        control.Lock.BeginSearch();
        if (request.AttenuationDb is { } attenuationDb)
        {
            await path.SetAttenuationAsync(attenuationDb, ct);
        }

        var taken = await path.SetEchoesAsync(EchoesAt(point, request.Range.Nearest(request.Goal.StartDb)), ct);
        recorder.Add((point with { Echoes = taken }).StartedAt(startS));
        if (control.Receiver.Criterion.CountsFailures && point is { Knob: Knob.Attenuation, IsRepeat: false, LevelDropDb: null })
        {
            await new PictureCheck(control).RunAsync(ct);
        }

        var scatter = recorder.Record.ScatterOf(control.SetUp.Rate);
        var record = recorder.Record.Searches[^1];
        return new(request.Range, record, scatter, (settingDb, gate, token) => ReadAsync(point, settingDb, gate, token));
    }

    async Task<SearchOutcome> FindAsync(SearchRequest request, SearchState search, bool scansFirst, CancellationToken ct)
    {
        var goal = request.Goal;
        if (scansFirst)
        {
            goal = goal with { StartDb = await ScanAsync(search, goal.StartDb, ct), ReferenceDb = null };
        }

        var method = request.Point.LevelDropDb is null ? settings.Method : SearchMethod.Adaptive;
        var timeLimit = settings.TimeLimitFor(search.Rate.Criterion);
        var outcome = await SearchBy(method, timeLimit).FindAsync(search, goal, ct);
        if (outcome == SearchOutcome.Found && method == SearchMethod.Adaptive && search.CountedS >= timeLimit.TotalSeconds)
        {
            recorder.Notice(
                NoticeKind.Warning, "Search:TimeLimit ended the counting early. The results state the uncertainty that was reached.");
        }

        var losesLock = outcome == SearchOutcome.NoCrossing && request.Point.Knob == Knob.EchoLevel
            && await LockLimitSearch.ConfirmsAsync(search, () => control.Lock.WaitLongAsync(ct), ct);
        return losesLock ? SearchOutcome.LosesLock : outcome;
    }

    IThresholdSearch SearchBy(SearchMethod method, TimeSpan timeLimit) => method switch
    {
        _ when control.Receiver.Criterion.CountsFailures => new WindowSearch(method, timeLimit),
        SearchMethod.Adaptive => new AdaptiveSearch(timeLimit, isTyped: control.Rack.Receiver.Info.IsManual),
        _ => new StepSearch(settings.Gate),
    };

    /// <returns>The first setting, coming from the quiet side, at which the receiver fails.</returns>
    static async Task<double> ScanAsync(SearchState search, double expectedDb, CancellationToken ct)
    {
        var gate = 2 * AdaptiveSearch.ShortGate(search);
        var settingDb = search.Range.Turn(expectedDb, -ScanFromDb);
        for (var strides = 0; strides < 2 * ScanFromDb / ScanStrideDb && await search.ReadAsync(settingDb, gate, ct) <= 0; strides++)
        {
            settingDb = search.Range.Turn(settingDb, Math.Max(ScanStrideDb, search.Range.StepDb));
        }

        return search.Range.Turn(settingDb, -ScanStrideDb / 2);
    }

    bool NeedsResponseCheck(SearchRequest request, SearchOutcome outcome)
    {
        if (request.Point.LevelDropDb is not null)
        {
            return false;
        }

        var readings = recorder.Record.Searches[^1].Readings;
        if (outcome is SearchOutcome.AlwaysFails or SearchOutcome.NoCrossing)
        {
            // A reference that never locked has had its long wait already.
            return !request.Point.IsReference || readings.Exists(reading => reading.Ratio is not null);
        }

        var last = readings.TakeLast(IdenticalReadingsThatMayBeStuck).ToList();
        return last.Count == IdenticalReadingsThatMayBeStuck && !control.Rack.Receiver.Info.IsManual
            && last.TrueForAll(reading => reading.Ber > 0 && Math.Abs((reading.Ber / last[0].Ber) - 1 ?? 1) < 1e-3);
    }

    async Task<SearchRecord> EndAsync(SearchRequest request, SearchState search, SearchOutcome outcome, CancellationToken ct)
    {
        var point = request.Point;
        var fit = outcome == SearchOutcome.Found ? search.Fit : null;
        if (!request.Keep(fit, outcome))
        {
            Discard("The noise was set anew.");
            return recorder.Record.Searches[^1];
        }

        bool? acquired = null;
        if (fit is not null && point is { Job.Acquire: true, Point: not null, IsRepeat: false })
        {
            // The nearest setting on the side where the receiver passes.
            await SetKnobAsync(point, request.Range.Turn(fit.SettingDb, -request.Range.StepDb / 2), ct);
            acquired = await control.Lock.ReacquiresAsync(ct);
        }

        recorder.Add(new SearchEnded(recorder.Now, outcome, Acquired: acquired));
        return recorder.Record.Searches[^1];
    }

    void DiscardOpenSearch()
    {
        if (recorder.Record.Searches is [.., { Ended: null } open] && open.SetUp == control.SetUp)
        {
            Discard("The operator took back an entry. The others are used again.");
        }
    }

    void Discard(string why) => recorder.Add(new SearchEnded(recorder.Now, SearchOutcome.Discarded, why));

    /// <returns>The level that the echo really took, where that is the knob.</returns>
    async Task<double?> SetKnobAsync(PointRequest point, double settingDb, CancellationToken ct)
    {
        if (point.Knob == Knob.EchoLevel)
        {
            return (await path.SetEchoesAsync(EchoesAt(point, settingDb), ct)).Echoes[^1].Level.Value;
        }

        await path.SetAttenuationAsync(settingDb, ct);
        return null;
    }

    async Task<Reading> ReadAsync(PointRequest point, double settingDb, TimeSpan gate, CancellationToken ct) =>
        await control.Receiver.ReadAsync(gate, await SetKnobAsync(point, settingDb, ct), ct);
}
