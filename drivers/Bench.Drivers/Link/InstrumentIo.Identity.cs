using Bench.Visa;

namespace Bench.Drivers;

// Synchronising: the identity is the one reply that is known in advance.
sealed partial class InstrumentIo
{
    // Two answers in a row must agree, since the first line may be a greeting and any line may be truncated.
    async ValueTask LearnIdentityAsync(CancellationToken ct)
    {
        var last = "";
        for (var i = 0; i < MostStrayLines; i++)
        {
            var line = await AskIdentityAsync(isBackToBack: i > 0, ct);
            if (line == last)
            {
                Identity = line;
                reader.KeepTerminator();
                await SkipLinesAsync(i - 1, ct);
                return;
            }

            last = line;
        }

        throw new TransportException(
            TransportFault.Protocol, $"the instrument's identity keeps changing: \"{WireText.Escape(last)}\"", Remedies.WrongAddress);
    }

    async ValueTask<string> AskIdentityAsync(bool isBackToBack, CancellationToken ct)
    {
        try
        {
            await WriteAsync(identify, ct);
            return await ReadAsync(skipIdentity: false, ct);
        }
        catch (TransportException) when (isBackToBack)
        {
            dialect.NoteBackToBackMessage(failed: true);
            throw;
        }
    }

    // For each line of a greeting one answer is still to come. Truncated, it would run into the reply to the next query.
    async ValueTask SkipLinesAsync(int lines, CancellationToken ct)
    {
        try
        {
            for (var i = 0; i < lines; i++)
            {
                await ReadAsync(skipIdentity: false, ct);
            }
        }
        catch (TransportException error) when (error.Fault == TransportFault.Timeout)
        {
            reader.TakeUnread();
        }
    }

    // Replies come in order, so whatever was late comes before the identity. If earlier requests for it are still pending, the one
    // that arrives may be one of those: then all are awaited, or a whole timeout of silence. Gives the first other line.
    async ValueTask<string?> AwaitIdentityAsync(CancellationToken ct)
    {
        await WriteAsync(identify, ct);
        pendingIdentities++;
        var line = "";
        string? other = null;
        for (var i = 0; i < MostStrayLines; i++)
        {
            try
            {
                line = await ReadAsync(skipIdentity: false, ct);
            }
            catch (TransportException error) when (error.Fault == TransportFault.Timeout && line != "")
            {
                break;
            }

            other ??= line == Identity ? null : line;
            if (line == Identity && --pendingIdentities == 0)
            {
                break;
            }
        }

        if (line != Identity)
        {
            throw new TransportException(
                TransportFault.Protocol,
                $"the instrument now identifies as \"{WireText.Escape(line)}\", not \"{WireText.Escape(Identity)}\" as before",
                Remedies.WrongAddress);
        }

        pendingIdentities = 0;
        return other;
    }
}
