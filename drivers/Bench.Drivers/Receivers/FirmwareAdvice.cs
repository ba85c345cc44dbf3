namespace Bench.Drivers;

/// <summary>A Linux DVB stick that lacks its firmware takes a tuning with no error, and never locks. This says so, once.</summary>
sealed class FirmwareAdvice(TimeProvider clock, Action<string> warn)
{
    // A little under the time that such a stick is given to lock.
    static readonly TimeSpan LongestWithoutLock = TimeSpan.FromSeconds(4);

    long? firstAsked;
    bool isDecided;

    public void Note(string identity, bool isLocked)
    {
        isDecided |= isLocked || !identity.StartsWith(DvbTransport.Maker, StringComparison.Ordinal);
        firstAsked ??= clock.GetTimestamp();
        if (!isDecided && clock.GetElapsedTime(firstAsked.Value) >= LongestWithoutLock)
        {
            isDecided = true;
            warn("the receiver has never locked. Check dmesg for missing firmware: a USB stick reports that nowhere else");
        }
    }
}
