using System.Text;
using Bench.Core;

namespace Bench.Visa;

/// <summary>Passes each operation on, and reports it when it ends, whether it worked or not.</summary>
/// <param name="inner">The transport that does the work. It is disposed with this one.</param>
/// <param name="resource">Its name.</param>
/// <param name="record">Takes each exchange.</param>
/// <param name="timeS">Reads the rack's clock, in seconds.</param>
sealed class RecordingTransport(ITransport inner, ResourceName resource, Action<Exchange> record, Func<double> timeS) : ITransport
{
    /// <summary>The fault of an operation that its caller gave up.</summary>
    internal const string Cancelled = "cancelled";

    /// <inheritdoc />
    public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct) => DoAsync(ExchangeKind.Open, default, timeout, ct);

    /// <inheritdoc />
    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct) =>
        DoAsync(ExchangeKind.Write, message, timeout, ct);

    /// <inheritdoc />
    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct) => DoAsync(ExchangeKind.Clear, default, timeout, ct);

    /// <inheritdoc />
    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        Received received;
        try
        {
            received = await inner.ReadAsync(buffer, timeout, ct);
        }
        catch (Exception e) when (FaultOf(e) is { } fault)
        {
            Record(ExchangeKind.Read, CauseOf(e), fault: fault);
            throw;
        }

        Record(ExchangeKind.Read, Encoding.Latin1.GetString(buffer.Span[..received.Count]), received.End);
        return received;
    }

    /// <inheritdoc />
    public ValueTask DisposeAsync() => inner.DisposeAsync();

    static string? FaultOf(Exception e) => e is OperationCanceledException ? Cancelled : (e as TransportException)?.Fault.Keyword();

    static string CauseOf(Exception e) => e is TransportException ? e.Message : "";

    async ValueTask DoAsync(ExchangeKind kind, ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        var sent = Encoding.Latin1.GetString(message.Span);
        try
        {
            await (kind switch
            {
                ExchangeKind.Write => inner.WriteAsync(message, timeout, ct),
                ExchangeKind.Open => inner.OpenAsync(timeout, ct),
                _ => inner.ClearAsync(timeout, ct),
            });
        }
        catch (Exception e) when (FaultOf(e) is { } fault)
        {
            Record(kind, kind == ExchangeKind.Write ? sent : CauseOf(e), fault: fault);
            throw;
        }

        Record(kind, sent);
    }

    void Record(ExchangeKind kind, string data, bool end = false, string? fault = null) =>
        record(new(timeS(), resource.ToString(), kind, data, end, fault));
}
