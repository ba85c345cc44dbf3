using System.Text;
using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>An instrument that the operator sets and reads. Nothing can confirm what was done.</summary>
abstract class ManualDriver(InstrumentId id, InstrumentSettings settings, RackServices services, ITransport prompts)
    : Driver(id, settings, services)
{
    const int MostTries = 10;

    public override Task IdentifyAsync(CancellationToken ct)
    {
        Info = Info with { Identity = "worked by hand" };
        return Task.CompletedTask;
    }

    protected Task InstructAsync(string task, CancellationToken ct) => AskAsync($"{task} Then press Enter.", answer => answer, ct);

    /// <summary>Warns of what the operator must still do. A stop cannot wait for an answer.</summary>
    protected Task Remind(bool isDue, string task)
    {
        if (isDue)
        {
            Notify(NoticeKind.Warning, task);
        }

        return Task.CompletedTask;
    }

    /// <summary>Asks until <paramref name="read"/> takes the answer, and gives its reason each time that it does not.</summary>
    protected async Task<T> AskAsync<T>(string request, Func<string, T> read, CancellationToken ct)
    {
        var objection = "";
        for (var tries = 0; tries < MostTries; tries++)
        {
            var answer = await PromptAsync($"{objection}{Info.Id.Role}: {request}", ct);
            try
            {
                return read(answer);
            }
            catch (InputException error)
            {
                objection = $"{error.Cause} {error.Remedy}\n";
            }
        }

        throw Fault(null, $"the operator gave no valid answer to \"{request}\"", objection.TrimEnd());
    }

    async Task<string> PromptAsync(string request, CancellationToken ct)
    {
        var buffer = new byte[256];
        var answer = "";
        try
        {
            await prompts.WriteAsync(Encoding.Latin1.GetBytes(request), Timeout.InfiniteTimeSpan, ct);
            for (Received piece = default; !piece.End;)
            {
                piece = await prompts.ReadAsync(buffer, Timeout.InfiniteTimeSpan, ct);
                answer += Encoding.Latin1.GetString(buffer, 0, piece.Count);
            }

            return answer;
        }
        catch (TransportException error)
        {
            throw Fault(null, error.Message, error.Remedy);
        }
    }
}
