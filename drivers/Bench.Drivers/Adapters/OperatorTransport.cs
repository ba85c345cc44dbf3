using System.Text;
using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Carries requests to the operator and the answers back, so that both are recorded and replayed as exchanges.</summary>
sealed class OperatorTransport(IOperator? person) : ITransport
{
    readonly PendingReply answer = new();
    string request = "";

    public ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct) => default;

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        request = Encoding.Latin1.GetString(message.Span);
        answer.Clear();
        return default;
    }

    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        if (!answer.Any)
        {
            var line = (person is null ? null : await person.AskAsync(request, ct)) ?? throw new TransportException(
                TransportFault.Unavailable, "nobody is there to answer",
                "Run Bench at a terminal, or give this role a driver that is not manual.");
            answer.Set(Encoding.Latin1.GetBytes(TypedNumber.Tidy(line)), endsReply: true);
        }

        return answer.Take(buffer);
    }

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct) => default;

    public ValueTask DisposeAsync() => default;
}
