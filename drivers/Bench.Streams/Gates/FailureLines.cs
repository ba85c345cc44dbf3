namespace Bench.Streams;

/// <summary>Notes when a script prints a line. Each is a failure, whatever it says; a blank line is none.</summary>
sealed class FailureLines(TimeProvider clock)
{
    readonly Lock mutex = new();
    bool isInLine;
    long? last;
    long? firstInWindow;

    /// <summary>Takes the script's output, on the reading thread. A line counts from its first character.</summary>
    public void Take(ReadOnlySpan<byte> output)
    {
        var hasNewLine = false;
        foreach (var character in output)
        {
            if (character is (byte)'\n' or (byte)'\r')
            {
                isInLine = false;
            }
            else if (!isInLine && character is not ((byte)' ' or (byte)'\t'))
            {
                isInLine = hasNewLine = true;
            }
        }

        if (hasNewLine)
        {
            lock (mutex)
            {
                last = clock.GetTimestamp();
                firstInWindow ??= last;
            }
        }
    }

    /// <summary>Forgets the failures so far, and returns the present timestamp.</summary>
    public long BeginWindow()
    {
        lock (mutex)
        {
            firstInWindow = null;
            return clock.GetTimestamp();
        }
    }

    /// <summary>The time from the window's start to its first failure, if it has had one.</summary>
    public TimeSpan? FirstAfter(long start)
    {
        lock (mutex)
        {
            return firstInWindow is { } first ? clock.GetElapsedTime(start, first) : null;
        }
    }

    public bool HasNoneInLast(TimeSpan time)
    {
        lock (mutex)
        {
            return last is not { } printed || clock.GetElapsedTime(printed) > time;
        }
    }
}
