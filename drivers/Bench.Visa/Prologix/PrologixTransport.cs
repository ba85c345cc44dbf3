using static System.FormattableString;

namespace Bench.Visa;

/// <summary>One GPIB address behind a Prologix adapter.</summary>
sealed class PrologixTransport(ResourceName name, SerialSettings serial) : ITransport
{
    // The adapter numbers secondary addresses from 96.
    readonly string address = Invariant($"{name.Gpib.Primary} {name.Gpib.Secondary + 96}").TrimEnd();
    readonly PendingReply reply = new();
    PrologixAdapter? adapter;

    // A turn that outlasts its read is kept for the next one.
    Task<(byte[] Data, bool End)>? turn;

    PrologixAdapter Adapter => adapter ?? throw Faults.NotOpen();

    public async ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        DiscardReply();
        adapter ??= PrologixAdapter.Share(name.Adapter!, serial);
        await adapter.OpenAsync(new(timeout), ct);
    }

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        DiscardReply();
        await Adapter.WriteAsync(address, message.Span, new(timeout), ct);
    }

    public async ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        var deadline = new Deadline(timeout);
        while (!reply.Any)
        {
            turn ??= Adapter.ListenAsync(address);
            await ((Task)turn).WaitAsync(deadline.Remaining, ct).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            ct.ThrowIfCancellationRequested();
            if (!turn.IsCompleted)
            {
                throw deadline.NoReply();
            }

            var ended = turn;
            turn = null;
            var (data, end) = await ended;
            reply.Set(data, end);
        }

        return reply.Take(buffer);
    }

    public async ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct)
    {
        DiscardReply();
        await Adapter.ClearAsync(address, new(timeout), ct);
    }

    public ValueTask DisposeAsync()
    {
        DiscardReply();
        var shared = adapter;
        adapter = null;
        return shared?.DisposeAsync() ?? ValueTask.CompletedTask;
    }

    void DiscardReply()
    {
        turn = null;
        reply.Clear();
    }
}
