using System.Text;
using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>
/// Measures a receiver's response time, so that a gate is paced by the clock however slow they are. The time that decides how often the
/// receiver is asked goes through the record as the resource <c>CLOCK</c>, so that a replay asks exactly as often.
/// </summary>
sealed class ResponseTimer
{
    const int TimesKept = 3;
    const long ResolutionMs = 50;
    static readonly ResourceName Name = ResourceName.Parse("CLOCK");

    readonly Queue<TimeSpan> times = [];
    readonly byte[] buffer = new byte[32];
    readonly TimeProvider clock;
    readonly ITransport record;

    public ResponseTimer(RackServices services)
    {
        clock = services.Clock;
        record = services.Intercept(Name, () => new Source(this));
    }

    public long Now => clock.GetTimestamp();

    public TimeSpan Since(long start) => clock.GetElapsedTime(start);

    /// <summary>Notes that an answer has come, which was asked for at <paramref name="start"/>.</summary>
    public void Note(long start)
    {
        times.Enqueue(Since(start));
        if (times.Count > TimesKept)
        {
            times.Dequeue();
        }
    }

    /// <summary>How long an answer takes: the least of the last few, since one may have needed a second try. Zero if it is quick.</summary>
    public async ValueTask<TimeSpan> ResponseTimeAsync(CancellationToken ct)
    {
        var received = await record.ReadAsync(buffer, Timeout.InfiniteTimeSpan, ct);
        return TimeSpan.FromMilliseconds(ScpiNumber.ParseCount(Encoding.ASCII.GetString(buffer, 0, received.Count)) ?? 0);
    }

    sealed class Source(ResponseTimer timer) : ITransport
    {
        public ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
        {
            var milliseconds = (long)timer.times.DefaultIfEmpty().Min().TotalMilliseconds / ResolutionMs * ResolutionMs;
            return new(new Received(Encoding.ASCII.GetBytes(Numbers.Format(milliseconds), buffer.Span), End: true));
        }

        public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct) => default;

        public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct) => default;

        public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct) => default;

        public ValueTask DisposeAsync() => default;
    }
}
