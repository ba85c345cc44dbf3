namespace Bench.Procedures;

/// <summary>
/// One unbroken stay on the rack. It sets the signal up when a point first needs it, keeps the no-echo reference fresh,
/// answers finished points from the record, and turns a point's failure into a row so that the plan goes on.
/// </summary>
internal sealed class Sitting(Chain chain, Recorder recorder, MethodSettings settings, Func<int, int> pointsAhead, bool usesEchoes)
{
    const int TriesOfAPoint = 2;
    const int MostFailuresInARow = 3;
    const int MostPointsToAReference = 100;
    const double LongS = 120;
    const double StartWithNothingKnownDb = 30;

    SetUpRecord? setUp;
    SearchRecord? lastReference;
    PointRequest? lastPoint;
    bool holdsIsKnown = !usesEchoes || chain.Rack.EchoSimulator.Holds is not null;
    int pointsInSetUp;
    int failuresInARow;

    public Searcher Searcher { get; } = new(chain, recorder, settings);

    public MethodSettings Settings => settings;

    /// <summary>The point's search: from the record if it was finished before, and otherwise measured now.</summary>
    /// <exception cref="JobAbandonedException">There is no reference, so none of the job's other points can be measured.</exception>
    public async Task<SearchRecord> MeasureAsync(PointRequest point, Func<PointRequest, Task> measure, CancellationToken ct)
    {
        var key = (point.JobIndex, point.Point ?? 0);
        if (recorder.Record.Points.TryGetValue(key, out var earlier) && IsFinished(earlier, point))
        {
            return earlier;
        }

        for (var tries = 1; ; tries++)
        {
            try
            {
                await measure(point);
                (failuresInARow, lastPoint, pointsInSetUp) = (0, point, pointsInSetUp + 1);
                return recorder.Record.Points[key];
            }
            catch (JobAbandonedException)
            {
                Fail(point, "There is no threshold without echoes.");
                throw;
            }
            catch (BenchException error) when (error is not InputException && tries < TriesOfAPoint)
            {
                ct.ThrowIfCancellationRequested();
                Forget($"A point is measured again, from a fresh set-up, after this: {error.Cause}");
            }
            catch (BenchException error) when (error is not InputException)
            {
                Fail(point, error.Message);
                return ++failuresInARow < MostFailuresInARow ? recorder.Record.Points[key] : throw new MeasurementException(
                    "Three points in a row failed, so the run is stopped.", "Mend the rack, and go on with 'bench resume'.");
            }
        }
    }

    public async Task FindCnRefAsync(PointRequest point, CancellationToken ct)
    {
        await CloseAsync(ct);
        await FindReferenceAsync(await SetUpAsync(point.Job.Signal, ct), point, ct);
    }

    public async Task FindAttenuationAsync(PointRequest point, CancellationToken ct)
    {
        var (reference, model, holds) = await PrepareAsync(point, ct);
        var expected = ExpectedEnd(model, point.Echoes);
        var nominalDb = reference.Before.AttenuationDb ?? reference.AttenuationDb;
        var goal = new SearchGoal(nominalDb + Bucket.BackOffFor(expected, point.Echoes.TotalPower, holds).Value)
        {
            ReferenceDb = nominalDb,
            TargetDb = settings.Search.UncertaintyDb,
            ReferenceVariance = reference.Variance,
        };

        // The model's END only steers. Were it far too large, its flat slope would make the first strides far too long.
        var dial = Searcher.AttenuatorDial(reference, share: Math.Max(0.4, (-expected).ToRatio()));
        await Searcher.RunAsync(point, dial, goal, goal.StartDb, (_, _) => true, ct);
    }

    /// <summary>Makes sure that the signal is set up, and that its reference is recent.</summary>
    public async Task<(Reference Reference, EchoModel Model, HeldLevel? Holds)> PrepareAsync(PointRequest point, CancellationToken ct)
    {
        if (setUp?.Signal != point.Job.Signal)
        {
            await CloseAsync(ct);
        }

        var current = setUp ?? await SetUpAsync(point.Job.Signal, ct);
        if (current.References is not [.., { Ended: { } ended }]
            || recorder.Now - ended.TimeS >= settings.Search.ReferenceInterval.TotalSeconds)
        {
            await FindReferenceAsync(current, point.Reference, ct);
        }

        return setUp is null || current.ReferenceAt(recorder.Now) is not { } reference
            ? throw new JobAbandonedException()
            : (reference, new PointAnalysis(settings, default).ModelOf(current), current.Holds);
    }

    /// <summary>
    /// Ends the set-up. After several points or a long one, the reference is measured once more, to show any drift. So it is after a point
    /// with no threshold: a receiver whose BER has stuck, or that keeps losing lock, must not pass for one that fails or copes.
    /// </summary>
    public async Task CloseAsync(CancellationToken ct)
    {
        if (setUp is { } closing && pointsInSetUp > 0 && lastPoint is { IsReference: false } point
            && (pointsInSetUp > 1 || recorder.Record.Points[(point.JobIndex, point.Point ?? 0)] is { Fit: null } or { DurationS: > LongS }))
        {
            try
            {
                await FindReferenceAsync(closing, point.Reference, ct);
            }
            catch (BenchException error) when (error is not InputException)
            {
                recorder.Notice(NoticeKind.Error, $"The reference could not be measured again, so drift is unknown. {error.Message}");
            }
        }

        setUp = null;
    }

    static bool IsFinished(SearchRecord search, PointRequest point)
    {
        var (taken, asked) = (search.Started.Echoes.Echoes, point.Echoes.Echoes);
        return PointStatuses.Of(search).Status.IsResult() && search.Started.Knob == point.Knob && taken.Count == asked.Count
            && taken.Zip(asked).All(pair => Math.Abs(pair.First.Delay.Microseconds - pair.Second.Delay.Microseconds) < 0.05);
    }

    static Db ExpectedEnd(EchoModel model, EchoProfile echoes) => new(Math.Min(6, model.EndDirect(echoes)?.Value ?? 6));

    async Task<SetUpRecord> SetUpAsync(Signal signal, CancellationToken ct)
    {
        var rack = chain.Rack;
        recorder.Add(new SetUp(
            recorder.Now, signal, rack.EchoSimulator.Holds, rack.NoiseAttenuator is INoiseGenerator,
            rack.NoiseAttenuator.Range.Max.Decibels, rack.PowerMeter?.NoiseBandwidthHz));
        var record = recorder.Record.SetUps[^1];
        await chain.ConfigureAsync(signal, ct);
        if (rack.PowerMeter is { } meter)
        {
            await new Calibrator(chain, meter, recorder).CalibrateAsync(record, probe: !holdsIsKnown, ct);
        }

        await chain.SendAsync(NoisePath.Added, ct);
        await chain.AcquireAsync(ct);
        (holdsIsKnown, pointsInSetUp) = (true, 0);
        return setUp = record;
    }

    async Task FindReferenceAsync(SetUpRecord current, PointRequest point, CancellationToken ct)
    {
        // Counting time is shared by the slopes, and a reference that many points rest on gets more of it.
        var ahead = Math.Min(MostPointsToAReference, pointsAhead(point.JobIndex));
        var echoes = point.Job.Echoes ?? BuiltInEchoes.Table2;
        var parts = 1 + (ExpectedEnd(settings.Model.For(current.Signal.Mode), echoes).ToRatio() * Math.Sqrt(ahead));
        var goal = new SearchGoal(StartOf(current))
        {
            TargetDb = settings.Search.UncertaintyDb / Math.Sqrt(parts),
            EndsPoint = point.Point is not null,
        };
        var dial = Searcher.AttenuatorDial(current.ReferenceAt(recorder.Now));
        await Searcher.RunAsync(point, dial, goal, goal.StartDb, (_, _) => true, ct);

        var search = recorder.Record.Searches[^1];
        (lastReference, setUp) = search.Fit is null ? (lastReference, null) : (search, setUp);
    }

    /// <summary>The best guess of the no-echo threshold, from what the rack has shown so far.</summary>
    double StartOf(SetUpRecord current)
    {
        var cnRef = settings.Model.For(current.Signal.Mode).CnRef;
        var before = lastReference?.SetUp.Signal;
        var sameSetUp = current.References.Count > 0 ? current.References[^1].AttenuationDb : null;
        var levelChange = current.SetUp.NoiseIsCn ? default : current.Signal.Level - before?.Level;
        var modeChange = current.Signal.Mode.DefaultCnRef - before?.Mode.DefaultCnRef;
        var fromBefore = lastReference?.AttenuationDb + (modeChange - levelChange.GetValueOrDefault())?.Value;
        return sameSetUp ?? fromBefore ?? settings.Search.StartDb ?? (cnRef - current.Calibration.CnAtNoAttenuation)?.Value
            ?? (current.SetUp.NoiseIsCn ? cnRef.Value : StartWithNothingKnownDb);
    }

    void Forget(string why)
    {
        setUp = null;
        recorder.Notice(NoticeKind.Recovered, why);
    }

    void Fail(PointRequest point, string why)
    {
        setUp = null;
        recorder.Add(point.StartedAt(recorder.Now));
        recorder.Add(new SearchEnded(recorder.Now, SearchOutcome.Failed, why));
    }
}

/// <summary>Unwinds a procedure whose job cannot go on. The plan's other jobs still run.</summary>
internal sealed class JobAbandonedException : Exception;
