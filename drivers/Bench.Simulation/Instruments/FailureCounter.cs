using MathNet.Numerics.Distributions;

namespace Bench.Simulation;

/// <summary>The receiver's running count of visible failures. It starts at its first reading, and stands still while unlocked.</summary>
internal sealed class FailureCounter(SimulatorSettings settings, RfModel rf, Random random)
{
    readonly ReceiverCurves receiver = new(settings);
    readonly FailureCurve curve = new(settings);
    readonly PriorityQueue<TimeSpan, TimeSpan> coming = new();
    TimeSpan? countedTo;
    TimeSpan lockedTo;
    TimeSpan pictureReturns;

    public long Failures { get; private set; }

    /// <summary>The time from which the receiver's input still bears on the count.</summary>
    public TimeSpan NeedsHistoryFrom => countedTo ?? (rf.Now > settings.PictureTime ? rf.Now - settings.PictureTime : TimeSpan.Zero);

    public bool IsRunning => countedTo is not null;

    public void Restart()
    {
        if (IsRunning)
        {
            Count();
        }

        Failures = 0;
    }

    /// <summary>Brings the count up to the present time.</summary>
    public void Count()
    {
        var from = NeedsHistoryFrom;
        lockedTo = IsRunning ? lockedTo : from;
        foreach (var interval in rf.ReceiverInput.LockedIntervals(from, rf.Now))
        {
            Count(interval);
        }

        while (coming.TryPeek(out var time, out _) && time <= rf.Now)
        {
            coming.Dequeue();
            Failures++;
        }

        countedTo = rf.Now;
    }

    void Count(LockedInterval interval)
    {
        var rate = interval.IsCorrupt ? FailureCurve.FrameRate : curve.RateAt(receiver.PresentMarginDb(interval.Channel));
        if (rate >= FailureCurve.FrameRate)
        {
            pictureReturns = interval.End + settings.PictureTime;
        }
        else if (interval.Start > lockedTo)
        {
            pictureReturns = interval.Start + settings.PictureTime;
        }

        lockedTo = interval.End;
        var pictureFrom = TimeSpan.FromTicks(Math.Clamp(pictureReturns.Ticks, interval.Start.Ticks, interval.End.Ticks));
        Failures += (interval with { End = pictureFrom }).CountAt(FailureCurve.FrameRate);

        var length = interval.End - pictureFrom;
        var meanClusters = rate * length.TotalSeconds;
        for (var clusters = meanClusters > 0 ? Poisson.Sample(random, meanClusters) : 0; clusters > 0; clusters--)
        {
            StartCluster(pictureFrom + (length * random.NextDouble()));
        }
    }

    void StartCluster(TimeSpan start)
    {
        Failures++;
        while (random.NextDouble() * settings.FailureClusterSize >= 1)
        {
            var time = start + (settings.FailureClusterTime * random.NextDouble());
            coming.Enqueue(time, time);
        }
    }
}
