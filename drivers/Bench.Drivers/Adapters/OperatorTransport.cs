using System.Text;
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
            var line = person is null ? null : await person.AskAsync(request, ct);
            if (line is null)
            {
                throw new TransportException(
                    TransportFault.Unavailable,
                    "a manual instrument needs an operator, but Bench cannot read an answer from the keyboard",
                    "Run Bench in an interactive terminal, or choose a driver other than manual for this role.");
            }

            answer.Set(Encoding.Latin1.GetBytes(TypedNumber.Tidy(line)), endsReply: true);
        }

        return answer.Take(buffer);
    }

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct) => default;

    public ValueTask DisposeAsync() => default;
}
