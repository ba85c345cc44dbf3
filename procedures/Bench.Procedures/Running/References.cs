namespace Bench.Procedures;

/// <summary>What the run needs to know of its plan.</summary>
/// <param name="PointsAhead">For a job's place in the plan, how many points from there on will share a reference.</param>
/// <param name="UsesEchoes">Whether any job needs the echo simulator.</param>
internal sealed record PlanOutline(Func<int, int> PointsAhead, bool UsesEchoes);

/// <summary>Sets a signal up when a point first needs it, and keeps its no-echo threshold fresh.</summary>
internal sealed class References(RackControl control, SearchRunner searches, PlanOutline plan)
{
    const int MostPointsToAReference = 100;
    public const double FirstReferenceWeight = 0.35;
    const double UsualHalfSearchS = 0.7;
    const double StartWithNothingKnownDb = 30;

    readonly Recorder recorder = control.Recorder;
    readonly MethodSettings settings = control.Settings;
    readonly SignalSetUp signalSetUp = new(control, plan.UsesEchoes);
    SearchRecord? lastFound;
    PointRequest? lastPoint;
    int pointsInSetUp;
    bool isSetUp;

    /// <summary>Whether the set-up is for one point, which then has its references to itself.</summary>
    public bool ServesOnePoint { get; private set; }

    /// <summary>The model's END for steering a search: 6 dB at most.</summary>
    public static Db ExpectedEnd(EchoModel model, EchoProfile echoes) => new(Math.Min(6, model.EndDirect(echoes)?.Value ?? 6));

    /// <summary>The next point begins with a fresh set-up.</summary>
    public void Abandon() => isSetUp = false;

    public void CountPoint(PointRequest point)
    {
        lastPoint = point;
        pointsInSetUp++;
    }

    /// <summary>Calibrates afresh, and finds the no-echo threshold as a point of its own.</summary>
    public async Task MeasureCnRefAsync(PointRequest point, CancellationToken ct)
    {
        await CloseAsync(ct);
        await SetUpAsync(point, ct);
        await FindAsync(point, ct);
    }

    /// <summary>Makes sure that the point's signal is set up, and that its reference is recent.</summary>
    /// <exception cref="JobAbandonedException">There is no threshold without echoes.</exception>
    public async Task<Reference> PrepareAsync(PointRequest point, CancellationToken ct)
    {
        if (isSetUp && (control.SetUp.Signal != point.Job.Signal || control.Receiver.Criterion != CriterionOf(point.Job)))
        {
            await CloseAsync(ct);
        }

        if (!isSetUp)
        {
            await SetUpAsync(point, ct);
            await FindAsync(point.Reference, ct);
        }
        else if (recorder.Now - control.SetUp.References[^1].Ended?.TimeS >= settings.Search.ReferenceInterval.TotalSeconds)
        {
            await CheckAttenuatorAsync(ct);
            await control.Path.SetLeastNoiseAsync(ct);
            await control.Path.SetOutputAsync(true, ct);
            await FindAsync(point.Reference, ct);
        }

        return isSetUp && control.SetUp.ReferenceAt(recorder.Now) is { } reference ? reference : throw new JobAbandonedException();
    }

    /// <summary>Finds the no-echo threshold again, after the locks of a point that has its references to itself.</summary>
    /// <returns>Whether there still is one.</returns>
    public async Task<bool> RepeatAsync(PointRequest point, SearchRecord withEchoes, CancellationToken ct)
    {
        await FindAsync(point.Reference, ct, withEchoes);
        return isSetUp;
    }

    /// <summary>Ends the set-up: the reference is measured once more to show any drift, and the meter checks the attenuator.</summary>
    public async Task CloseAsync(CancellationToken ct)
    {
        try
        {
            if (isSetUp && lastPoint is { IsReference: false } point && NeedsClosingReference(point))
            {
                await FindAsync(point.Reference, ct, ServesOnePoint ? recorder.Record.Points[point.Key] : null);
            }

            if (isSetUp)
            {
                await CheckAttenuatorAsync(ct);
            }
        }
        catch (BenchException error) when (error is not InputException)
        {
            recorder.Notice(
                NoticeKind.Error, $"The closing checks failed, so drift or an attenuator's error may be unknown. {error.Message}");
        }

        isSetUp = false;
    }

    /// <summary>
    /// With the checks off, it is still needed after several points, and after one with no threshold:
    /// a receiver whose figure has stuck must not pass for one that fails or copes.
    /// </summary>
    bool NeedsClosingReference(PointRequest point)
    {
        var search = recorder.Record.Points[point.Key];
        var isWanted = control.Checks.HasFlag(MethodCheck.ClosingReference) || pointsInSetUp > 1 || search.Fit is null;
        return isWanted && pointsInSetUp > 0 && !recorder.Record.Searches[^1].Started.IsReference;
    }

    Criterion CriterionOf(Job job) => RackChecks.CriterionOf(job, settings, control.Rack);

    async Task CheckAttenuatorAsync(CancellationToken ct)
    {
        if (control.Meter is { } meter && control.Checks.HasFlag(MethodCheck.AttenuatorStep))
        {
            await new AttenuatorCheck(control, meter).RunAsync(ct);
        }
    }

    async Task SetUpAsync(PointRequest point, CancellationToken ct)
    {
        pointsInSetUp = 0;
        ServesOnePoint = plan.PointsAhead(point.JobIndex) == 1 && !point.IsReference;
        await signalSetUp.RunAsync(point, CriterionOf(point.Job), ct);
        isSetUp = true;
    }

    async Task FindAsync(PointRequest point, CancellationToken ct, SearchRecord? closes = null)
    {
        var setUp = control.SetUp;
        var isFirst = setUp.References.Count == 0;
        var range = searches.AttenuatorRange(setUp.ReferenceAt(recorder.Now));
        var search = await searches.RunAsync(new(point with { IsRepeat = !isFirst }, range, GoalOf(point, closes)), ct);
        if (search.Fit is not { } fit)
        {
            await CheckAttenuatorAsync(ct);
            isSetUp = false;
            return;
        }

        lastFound = search;
        if (isFirst && control.Checks.HasFlag(MethodCheck.ErrorResponse)
            && await new ResponseCheck(control).RunAsync(ct) != CleanResponse.Follows)
        {
            throw new MeasurementException(
                $"The receiver's {setUp.Rate.Criterion.Quantity} has stuck, or it loses lock: "
                + "it does not fall when the noise is taken away.",
                "Restart the receiver, and check the query that reads its errors.");
        }

        if (isFirst && control.Checks.HasFlag(MethodCheck.SystemNoise))
        {
            await new SystemNoiseCheck(control, searches).RunAsync(point, search, fit, ct);
        }
    }

    SearchGoal GoalOf(PointRequest point, SearchRecord? closes)
    {
        // Counting time is shared by the slopes, and a reference that many points rest on gets more of it.
        var setUp = control.SetUp;
        var ahead = Math.Min(MostPointsToAReference, plan.PointsAhead(point.JobIndex));
        var expected = ExpectedEnd(settings.Model.For(setUp.Signal.Mode), point.Job.Echoes ?? BuiltInEchoes.Table2);
        var share = 1 / (1 + (expected.ToRatio() * Math.Sqrt(ahead)));
        var goal = new SearchGoal(StartOf(setUp))
        {
            TargetDb = control.TargetDb,
            MostShare = share,
            EndsPoint = point.Point is not null,
        };
        if (closes is not null && ThresholdShift.Of(closes) is { } shift && setUp.References[^1].Fit is { } before)
        {
            // This reference takes what is left of the target. Its weight is that of the straight line in time.
            var part = Math.Clamp((shift.TimeS - before.TimeS) / (recorder.Now + UsualHalfSearchS - before.TimeS), 0.3, 1);
            var otherVariance = shift.OwnVariance + (Math.Pow(1 - part, 2) * before.SettingVariance);
            return goal with { OtherVariance = otherVariance, MostShare = 1, Weight = part * part, EndsPoint = true };
        }

        // One point averages the references on both sides, so each needs only a part of the counting. The first is the further away.
        return ServesOnePoint && control.Checks.HasFlag(MethodCheck.ClosingReference) ? goal with { Weight = FirstReferenceWeight } : goal;
    }

    /// <summary>The best guess of the no-echo threshold, from what the rack has shown so far.</summary>
    double StartOf(SetUpRecord setUp)
    {
        if (setUp.References is [.., { AttenuationDb: { } lastDb }])
        {
            return lastDb;
        }

        if (lastFound is { AttenuationDb: { } foundDb, SetUp.Signal: var before })
        {
            var levelChange = setUp.SetUp.NoiseIsCn ? default : setUp.Signal.Level - before.Level;
            return foundDb + (setUp.Signal.Mode.DefaultCnRef - before.Mode.DefaultCnRef - levelChange).Value;
        }

        if (settings.Search.StartDb is { } givenDb)
        {
            return givenDb;
        }

        var cnRefDb = settings.Model.For(setUp.Signal.Mode).CnRef.Value;
        var cnAtNoAttenuationDb = setUp.SetUp.NoiseIsCn ? 0 : setUp.Calibration.CnAtNoAttenuation?.Value;
        return cnRefDb - cnAtNoAttenuationDb ?? StartWithNothingKnownDb;
    }
}

/// <summary>Unwinds a procedure whose job cannot go on. The plan's other jobs still run.</summary>
internal sealed class JobAbandonedException : Exception;
