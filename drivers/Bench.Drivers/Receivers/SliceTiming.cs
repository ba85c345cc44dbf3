namespace Bench.Drivers;

/// <summary>How a gate is divided into slices. The receiver's response time is part of each slice.</summary>
readonly record struct SliceTiming(int Slices, TimeSpan Wait, TimeSpan ResponseTime)
{
    // Shorter than a receiver takes to regain lock.
    static readonly TimeSpan LongestSlice = TimeSpan.FromMilliseconds(250);

    public TimeSpan Slice => Wait + ResponseTime;

    public static SliceTiming Of(TimeSpan gate, TimeSpan responseTime)
    {
        var longest = responseTime > LongestSlice ? responseTime : LongestSlice;
        var slices = Math.Max(2, (int)Math.Ceiling(gate / longest));
        var waitMs = Math.Ceiling((gate.TotalMilliseconds / slices) - responseTime.TotalMilliseconds);
        return new(slices, TimeSpan.FromMilliseconds(Math.Max(1, waitMs)), responseTime);
    }
}
