namespace Bench.Drivers;

/// <summary>A Linux DVB stick that lacks its firmware takes a tuning with no error, and never locks. This says so, once.</summary>
sealed class FirmwareAdvice(TimeProvider clock, Action<string> warn)
{
    // A little under the time that such a stick is given to lock.
    static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    long? firstAsked;
    bool isSettled;

    public void Note(string identity, bool isLocked)
    {
        isSettled |= isLocked || !identity.StartsWith(DvbTransport.Maker, StringComparison.Ordinal);
        firstAsked ??= clock.GetTimestamp();
        if (!isSettled && clock.GetElapsedTime(firstAsked.Value) >= Patience)
        {
            isSettled = true;
            warn("it has never locked. See whether dmesg reports missing firmware, since a stick without it gives no other sign");
        }
    }
}
