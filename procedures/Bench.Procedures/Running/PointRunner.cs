namespace Bench.Procedures;

/// <summary>Measures a plan's points. Finished ones come from the record. A failure becomes a row, and the plan goes on.</summary>
internal sealed class PointRunner
{
    const int TriesOfAPoint = 2;
    const int MostFailuresInARow = 3;

    int failuresInARow;

    public PointRunner(RackControl control, PlanOutline plan)
    {
        Control = control;
        Searches = new(control);
        References = new(control, Searches, plan);
        Settling = new(control, References);
        Bucket = new(control, Searches, References, Settling);
    }

    public RackControl Control { get; }

    public SearchRunner Searches { get; }

    public References References { get; }

    public Settling Settling { get; }

    public BucketMeasurement Bucket { get; }

    Recorder Recorder => Control.Recorder;

    /// <summary>The point's search: from the record if it was finished before, and otherwise measured now.</summary>
    /// <exception cref="JobAbandonedException">There is no reference, so none of the job's other points can be measured.</exception>
    public async Task<SearchRecord> MeasureAsync(PointRequest point, Func<PointRequest, Task> measure, CancellationToken ct)
    {
        if (Recorder.Record.Points.TryGetValue(point.Key, out var earlier) && IsFinished(earlier, point))
        {
            return earlier;
        }

        string? firstCause = null;
        for (var tries = 1; ; tries++)
        {
            try
            {
                await measure(point);
                if (firstCause is not null)
                {
                    Recorder.Notice(NoticeKind.Recovered, $"Bench set the rack up again and repeated a point. The cause: {firstCause}");
                }

                failuresInARow = 0;
                References.CountPoint(point);
                return Recorder.Record.Points[point.Key];
            }
            catch (JobAbandonedException)
            {
                Fail(point, "There is no threshold without echoes.");
                throw;
            }
            catch (BenchException error) when (error is not InputException && tries < TriesOfAPoint)
            {
                ct.ThrowIfCancellationRequested();
                References.Abandon();
                firstCause = error.Cause;
            }
            catch (BenchException error) when (error is not InputException)
            {
                if (firstCause != error.Cause)
                {
                    Recorder.Notice(NoticeKind.Warning, $"A point failed twice. The first cause was: {firstCause}");
                }

                Fail(point, error.Message);
                if (++failuresInARow == MostFailuresInARow)
                {
                    throw new MeasurementException(
                        "Three points in a row failed, so the run is stopped.", "Repair the rack, and go on with 'bench resume'.");
                }

                return Recorder.Record.Points[point.Key];
            }
        }
    }

    bool IsFinished(SearchRecord search, PointRequest point)
    {
        var taken = search.Started.Echoes.Echoes;
        var asked = point.Echoes.Echoes;
        var isSamePoint = search.Started.Knob == point.Knob && taken.Count == asked.Count
            && taken.Zip(asked).All(pair => Math.Abs(pair.First.Delay.Microseconds - pair.Second.Delay.Microseconds) < 0.05);
        return isSamePoint && PointStatuses.Of(search, Recorder.Record).Status.IsResult() && !search.AwaitsRelock;
    }

    void Fail(PointRequest point, string why)
    {
        References.Abandon();
        Recorder.Add(point.StartedAt(Recorder.Now));
        Recorder.Add(new SearchEnded(Recorder.Now, SearchOutcome.Failed, why));
    }
}
