using Bench.Core;

namespace Bench.Drivers;

/// <summary>What a receiver showed at one moment.</summary>
/// <param name="Locked">Whether it was locked. If not, the rest means nothing.</param>
/// <param name="Counts">Its running counts, if it has them and they could be read.</param>
/// <param name="Ber">Its own ratio, if it has one and it could be read.</param>
/// <param name="Reply">What it said, for messages.</param>
readonly record struct Look(bool Locked, Counts? Counts, double? Ber, string Reply);

/// <summary>Bit errors, and the bits among which they were counted.</summary>
readonly record struct Counts(long Errors, long Bits)
{
    public static Counts operator +(Counts a, Counts b) => new(a.Errors + b.Errors, a.Bits + b.Bits);

    public static Counts operator -(Counts a, Counts b) => new(a.Errors - b.Errors, a.Bits - b.Bits);
}

/// <summary>What a gate needs of a receiver's driver.</summary>
interface IBerSource : IReceiver
{
    /// <summary>Starts the counts or the average afresh, if the receiver can; and says whether it can.</summary>
    ValueTask<bool> RestartAsync(CancellationToken ct);

    ValueTask<Look> LookAsync(CancellationToken ct);

    Task WaitAsync(TimeSpan time, CancellationToken ct);

    void Notify(NoticeKind kind, string text);

    InstrumentException Fault(string? command, string cause, string remedy);
}
