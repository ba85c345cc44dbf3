using Bench.Visa;

namespace Bench.Drivers;

// Getting in step: the identity is the one reply that is known in advance.
sealed partial class Wire
{
    // Two answers in a row must agree, since the first line may be a greeting and any line may be cut short.
    async ValueTask LearnIdentityAsync(CancellationToken ct)
    {
        var last = "";
        for (var i = 0; i < MostStrayLines; i++)
        {
            var line = await AskIdentityAsync(isClose: i > 0, ct);
            if (line == last)
            {
                Identity = line;
                reader.KeepTerminator();
                await PassOverAsync(i - 1, ct);
                return;
            }

            last = line;
        }

        throw new TransportException(
            TransportFault.Protocol, $"its identity keeps changing: \"{WireText.Escape(last)}\"", Remedies.WrongAddress);
    }

    async ValueTask<string> AskIdentityAsync(bool isClose, CancellationToken ct)
    {
        try
        {
            await WriteAsync(identify, ct);
            return await ReadAsync(passOverIdentity: false, ct);
        }
        catch (TransportException) when (isClose)
        {
            dialect.NoteCloseMessage(failed: true);
            throw;
        }
    }

    // For each line of a greeting one answer is still to come. Cut short, it would run into the reply to the next query.
    async ValueTask PassOverAsync(int lines, CancellationToken ct)
    {
        try
        {
            for (var i = 0; i < lines; i++)
            {
                await ReadAsync(passOverIdentity: false, ct);
            }
        }
        catch (TransportException error) when (error.Fault == TransportFault.Timeout)
        {
            reader.TakeUnread();
        }
    }

    // Replies come in order, so whatever was late comes before the identity. If earlier requests for it are still owed, the one
    // that arrives may be one of those: then all are awaited, or a whole timeout of silence. Gives the first other line.
    async ValueTask<string?> AwaitIdentityAsync(CancellationToken ct)
    {
        await WriteAsync(identify, ct);
        identitiesOwed++;
        var line = "";
        string? other = null;
        for (var i = 0; i < MostStrayLines; i++)
        {
            try
            {
                line = await ReadAsync(passOverIdentity: false, ct);
            }
            catch (TransportException error) when (error.Fault == TransportFault.Timeout && line != "")
            {
                break;
            }

            other ??= line == Identity ? null : line;
            if (line == Identity && --identitiesOwed == 0)
            {
                break;
            }
        }

        identitiesOwed = line == Identity ? 0 : throw new TransportException(
            TransportFault.Protocol, $"it answers \"{WireText.Escape(line)}\", not \"{WireText.Escape(Identity)}\" as before",
            Remedies.WrongAddress);
        return other;
    }
}
