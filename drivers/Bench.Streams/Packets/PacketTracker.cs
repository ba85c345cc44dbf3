using System.Collections;

namespace Bench.Streams;

/// <summary>Which of the numbered packets have come back correct, and how late they come. Any thread may use it.</summary>
sealed class PacketTracker(NumberedPackets packets)
{
    /// <summary>How many of the latest packets are remembered: over three minutes of the fastest mode.</summary>
    public const int Memory = 1 << 22;

    // A receiver that loses its lock keeps a few packets until it locks again. That is no latency, and they never fill this many.
    const int LagWindow = 512;

    readonly Lock mutex = new();
    readonly BitArray correct = new(Memory);
    (long Number, TaskCompletionSource Arrival)? awaited;
    long sent;
    long newest = -1;
    long leastLagInWindow = long.MaxValue;
    int inWindow;

    /// <summary>How many packets have gone out whole.</summary>
    public long Sent
    {
        get => Interlocked.Read(ref sent);
        set => Interlocked.Exchange(ref sent, value);
    }

    /// <summary>The highest number that has come back, correct or not; −1 before the first.</summary>
    public long Newest => Interlocked.Read(ref newest);

    /// <summary>The fewest packets that have been on their way while packets were coming back; null until some have come.</summary>
    public long? LeastLag { get; private set; }

    /// <summary>The most packets that have been on their way while packets were coming back.</summary>
    public long MostLag { get; private set; }

    public void Take(ReadOnlySpan<byte> packet)
    {
        if (packets.Identify(packet) is not var (number, isCorrect))
        {
            return;
        }

        lock (mutex)
        {
            if (number > newest)
            {
                Advance(number);
            }

            if (isCorrect && number > newest - Memory)
            {
                correct[(int)(number % Memory)] = true;
            }
        }
    }

    /// <summary>Waits until this packet or a later one has come back, or the time is up.</summary>
    public async Task WaitForAsync(long number, TimeSpan wallTime, CancellationToken ct)
    {
        var arrival = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (mutex)
        {
            if (newest >= number)
            {
                return;
            }

            awaited = (number, arrival);
        }

        await arrival.Task.WaitAsync(wallTime, ct).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ct.ThrowIfCancellationRequested();
    }

    public long? FirstCorrectFrom(long first)
    {
        lock (mutex)
        {
            for (var number = first; number <= newest; number++)
            {
                if (correct[(int)(number % Memory)])
                {
                    return number;
                }
            }

            return null;
        }
    }

    /// <summary>The data packets from <paramref name="first"/> to before <paramref name="end"/>, and the bad ones.</summary>
    public (long Bad, long Packets) Count(long first, long end)
    {
        var count = NumberedPackets.DataBefore(end) - NumberedPackets.DataBefore(first);
        var bad = count;
        lock (mutex)
        {
            for (var number = first; number < end && number <= newest; number++)
            {
                bad -= correct[(int)(number % Memory)] ? 1 : 0;
            }
        }

        return (bad, count);
    }

    void Advance(long number)
    {
        for (var reused = Math.Max(newest + 1, number - Memory + 1); reused <= number; reused++)
        {
            correct[(int)(reused % Memory)] = false;
        }

        Interlocked.Exchange(ref newest, number);
        NoteLag(Math.Max(0, Sent - number));
        if (number >= awaited?.Number)
        {
            awaited.Value.Arrival.SetResult();
            awaited = null;
        }
    }

    void NoteLag(long lag)
    {
        leastLagInWindow = Math.Min(leastLagInWindow, lag);
        if (++inWindow < LagWindow)
        {
            return;
        }

        LeastLag = Math.Min(LeastLag ?? long.MaxValue, leastLagInWindow);
        MostLag = Math.Max(MostLag, leastLagInWindow);
        leastLagInWindow = long.MaxValue;
        inWindow = 0;
    }
}
