using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Finds out how far an instrument follows SCPI. It sends only queries, and none of them changes a setting.</summary>
sealed class DialectProbe(ScpiLink link, InstrumentSettings settings)
{
    const string OperationComplete = "*OPC?";

    // One reply may be lost or garbled by a passing fault.
    const int Tries = 2;
    const int MostOldErrors = 32;
    static readonly TimeSpan LongestFramingTrial = TimeSpan.FromSeconds(1);
    static readonly TimeSpan UsualSilence = TimeSpan.FromMilliseconds(100);

    Dialect Dialect => link.Wire.Dialect;

    /// <summary>Tries the error queue and compound messages, once for each address.</summary>
    public async Task RunAsync(CancellationToken ct)
    {
        if (!settings.IsScpi || Dialect.IsProbed)
        {
            return;
        }

        await TryErrorQueueAsync(ct);
        var query = link.ErrorQuery ?? OperationComplete;
        if (Dialect.IsCompound && await AskAsync(ScpiText.Join([query, "*WAI", query]), IsTwoReplies, ct) is null)
        {
            Dialect.IsCompound = false;
            Dialect.Report(new("it takes only one command in a message", "\"Compound\": false"));
        }

        if (!Dialect.IsCompound)
        {
            var reply = await AskAsync(OperationComplete, text => ScpiNumber.ParseBoolean(text) == true, ct);
            Dialect.AnswersOperationComplete = reply is not null;
        }

        Dialect.IsProbed = true;
    }

    /// <summary>Tries the other ways to end a message or a reply, on an instrument that takes a connection and gives no identity.</summary>
    /// <returns>Whether one of them works. It is then in use.</returns>
    public async Task<bool> FindFramingAsync(CancellationToken ct)
    {
        var (timeout, terminator, silence) = (link.Wire.Timeout, Dialect.Terminator, Dialect.ReplySilence);
        link.Wire.Timeout = timeout < LongestFramingTrial ? timeout : LongestFramingTrial;
        try
        {
            foreach (var other in Enum.GetValues<Terminator>().OrderBy(other => other != terminator))
            {
                Dialect.Terminator = other;
                Dialect.ReplySilence = silence;
                var isReached = other != terminator && await IdentifiesAsync(ct);
                if (!isReached && silence is null && link.Wire.HasUnendedReply)
                {
                    Dialect.ReplySilence = UsualSilence;
                    isReached = await IdentifiesAsync(ct);
                }

                if (isReached)
                {
                    ReportFraming(terminator, silence);
                    return true;
                }
            }

            Dialect.Terminator = terminator;
            Dialect.ReplySilence = silence;
            return false;
        }
        finally
        {
            link.Wire.Timeout = timeout;
        }
    }

    static bool IsTwoReplies(string reply) => ScpiText.Split(reply) is [not "", not ""];

    void ReportFraming(Terminator givenTerminator, TimeSpan? givenSilence)
    {
        if (Dialect.Terminator != givenTerminator)
        {
            var word = Dialect.Terminator.Keyword();
            Dialect.Report(new($"it answers only a message that ends with {word}", $"\"Terminator\": \"{word}\"", IsNeeded: true));
        }

        if (Dialect.ReplySilence != givenSilence)
        {
            var line = $"\"ReplySilence\": \"{Quantities.FormatDuration(UsualSilence)}\"";
            Dialect.Report(new("its replies have no terminator", line, IsNeeded: true));
        }
    }

    // On a serial line the first try only ends the text that the earlier ones left in the instrument.
    async Task<bool> IdentifiesAsync(CancellationToken ct)
    {
        for (var i = 0; i < Tries; i++)
        {
            try
            {
                await link.Wire.ReadyAsync(ct);
                return true;
            }
            catch (TransportException error) when (error.Fault != TransportFault.Unavailable)
            {
                link.Wire.Distrust();
            }
        }

        return false;
    }

    // A query that the user gave is never dropped: its failure is an error that names it.
    async Task TryErrorQueueAsync(CancellationToken ct)
    {
        string? last = null;
        for (var i = 0; i < MostOldErrors && link.ErrorQuery is { } query; i++)
        {
            var entry = await AskAsync(query, _ => true, ct);
            if (entry is null && settings.Commands.Errors is null)
            {
                Dialect.LacksErrorQueue = true;
                Dialect.Report(new($"it does not answer {query}, so only read-back confirms its settings", "\"Commands\": { \"Errors\": \"\" }"));
            }

            if (entry is null || link.ErrorCode(entry) is not null)
            {
                return;
            }

            // Each old error is given once, so what is given twice is the answer of an empty queue.
            if (entry == last)
            {
                Dialect.AllClear = entry;
                var line = $"\"Replies\": {{ \"NoError\": {Dialect.PatternOf(entry)} }}";
                Dialect.Report(new($"it answers {query} with {PlainText.Quote(entry)} when nothing is wrong", line));
                return;
            }

            last = entry;
        }
    }

    async Task<string?> AskAsync(string query, Func<string, bool> isRight, CancellationToken ct)
    {
        for (var i = 0; i < Tries; i++)
        {
            if (await link.TryQueryAsync(query, ct) is { } reply && isRight(reply))
            {
                return reply;
            }

            link.Wire.Distrust();
        }

        return null;
    }
}
