using System.Text;
using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Carries requests to the operator and the answers back, so that both are recorded and replayed as exchanges.</summary>
/// <param name="person">The operator, if there is one.</param>
/// <param name="clock">The rack's clock.</param>
/// <param name="window">Gives the window that the request asks about, if it does, and what must be done before it.</param>
sealed class OperatorTransport(IOperator? person, TimeProvider clock, Func<(string Instructions, WindowQuestion Question)?> window)
    : ITransport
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
            var line = person is null ? null : await AskAsync(person, ct);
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

    async Task<string?> AskAsync(IOperator asked, CancellationToken ct)
    {
        if (window() is not var (instructions, question))
        {
            return await asked.AskAsync(request, ct);
        }

        var start = clock.GetTimestamp();
        var line = asked.TimesWindows
            ? WindowQuestion.AnswerFor(await asked.WatchAsync(instructions, question.Wait, question.Window, ct))
            : await asked.AskAsync(request, ct);

        // A simulated rack's clock stands still while the operator watches. It moves before the answer is recorded, for a replay.
        (clock as VirtualClock)?.Advance(question.TimeTaken(line) - clock.GetElapsedTime(start));
        return line;
    }
}
