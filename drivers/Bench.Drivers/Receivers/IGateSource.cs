using Bench.Core;

namespace Bench.Drivers;

/// <summary>A receiver's lock and result at one moment.</summary>
/// <param name="Locked">Whether it was locked. If not, the rest means nothing.</param>
/// <param name="Counts">Its running counts, if it has them and they could be read.</param>
/// <param name="Ber">Its own ratio, if it has one and it could be read.</param>
/// <param name="Reply">What it said, for messages.</param>
readonly record struct ReceiverStatus(bool Locked, Counts? Counts, ScpiNumber? Ber, string Reply);

/// <summary>Wrong bits or packets, and the total among which they were counted.</summary>
readonly record struct Counts(long Errors, long Total)
{
    public static Counts operator +(Counts a, Counts b) => new(a.Errors + b.Errors, a.Total + b.Total);

    public static Counts operator -(Counts a, Counts b) => new(a.Errors - b.Errors, a.Total - b.Total);
}

/// <summary>What a gate needs of a receiver's driver.</summary>
interface IGateSource : IReceiver
{
    /// <summary>The bits a second after the Viterbi decoder, in the mode that it is tuned to.</summary>
    double BitRate { get; }

    /// <summary>Starts the counts or the average afresh, if the receiver can; and says whether it can.</summary>
    ValueTask<bool> RestartAsync(CancellationToken ct);

    /// <summary>Tunes again and waits for lock, if the receiver can be tuned. That restarts a result that is stuck.</summary>
    ValueTask RetuneAsync(CancellationToken ct);

    ValueTask<ReceiverStatus> PollAsync(ResultQuery query, CancellationToken ct);

    Task WaitAsync(TimeSpan time, CancellationToken ct);

    void Notify(NoticeKind kind, string text);

    InstrumentException Fault(string? command, string cause, string remedy);
}
