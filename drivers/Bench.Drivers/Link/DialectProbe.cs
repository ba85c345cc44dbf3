using System.Text.RegularExpressions;
using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>Finds out how far an instrument follows SCPI. It sends only queries, and none of them changes a setting.</summary>
sealed partial class DialectProbe(ScpiLink link, InstrumentSettings settings)
{
    const string OperationComplete = "*OPC?";

    // One reply may be lost or garbled by a passing fault.
    const int Tries = 2;
    const int MostOldErrors = 32;
    static readonly TimeSpan LongestFramingTrial = TimeSpan.FromSeconds(1);
    static readonly TimeSpan UsualSilence = TimeSpan.FromMilliseconds(100);

    Dialect Dialect => link.Io.Dialect;

    /// <summary>Tries the error queue and compound messages, once for each address.</summary>
    public async Task RunAsync(CancellationToken ct)
    {
        if (!settings.IsScpi || Dialect.IsProbed)
        {
            return;
        }

        var showsErrors = await TryErrorQueueAsync(ct);
        bool IsTwoGoodReplies(string reply) =>
            ScpiText.Split(reply) is [not "", not "" and var last] && (!showsErrors || link.Errors.CodeOf(last) == 0);

        // The same common commands as in the messages that confirm a setting or a reading.
        var message = ScpiText.Join([OperationComplete, "*WAI", link.Errors.Query ?? OperationComplete]);
        if (Dialect.IsCompound && await AskAsync(message, IsTwoGoodReplies, ct) is null)
        {
            Dialect.IsCompound = false;
            Dialect.Report(new($"the instrument does not accept the compound message {message}", "\"Compound\": false"));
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
        var timeout = link.Io.Timeout;
        var terminator = Dialect.Terminator;
        var silence = Dialect.ReplySilence;
        link.Io.Timeout = timeout < LongestFramingTrial ? timeout : LongestFramingTrial;
        try
        {
            foreach (var other in Enum.GetValues<Terminator>().OrderBy(other => other != terminator))
            {
                Dialect.Terminator = other;
                Dialect.ReplySilence = silence;
                var isReached = other != terminator && await IdentifiesAsync(ct);
                if (!isReached && silence is null && link.Io.HasUnterminatedReply)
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
            link.Io.Timeout = timeout;
        }
    }

    [GeneratedRegex(
        @"^(?!.*\bno\b).*(err|unknown|undefined|invalid|illegal|nak|\?)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ErrorWords();

    void ReportFraming(Terminator givenTerminator, TimeSpan? givenSilence)
    {
        if (Dialect.Terminator != givenTerminator)
        {
            var word = Dialect.Terminator.Keyword();
            Dialect.Report(new(
                $"the instrument answers only a message that ends with {word}", $"\"Terminator\": \"{word}\"", IsNeeded: true));
        }

        if (Dialect.ReplySilence != givenSilence)
        {
            var line = $"\"ReplySilence\": \"{Quantities.FormatDuration(UsualSilence)}\"";
            Dialect.Report(new("the instrument's replies have no terminator", line, IsNeeded: true));
        }
    }

    // On a serial line the first try only ends the text that the earlier ones left in the instrument.
    async Task<bool> IdentifiesAsync(CancellationToken ct)
    {
        for (var i = 0; i < Tries; i++)
        {
            try
            {
                await link.Io.SynchroniseAsync(ct);
                return true;
            }
            catch (TransportException error) when (error.Fault != TransportFault.Unavailable)
            {
                link.Io.MarkOutOfSync();
            }
        }

        return false;
    }

    /// <returns>Whether it has a queue, which is now empty.</returns>
    async Task<bool> TryErrorQueueAsync(CancellationToken ct)
    {
        string? last = null;
        for (var i = 0; i < MostOldErrors && link.Errors.Query is { } query; i++)
        {
            var entry = await AskAsync(query, _ => true, ct);
            var code = entry is null ? null : link.Errors.CodeOf(entry);
            if (code == 0)
            {
                return true;
            }

            // Each old error is given once, so what is given twice is the answer of an empty queue, or of none.
            var isRepeated = code is null && entry == last;
            if (entry is null || (isRepeated && ErrorWords().IsMatch(entry)))
            {
                DropErrorQueue(query);
                return false;
            }

            if (isRepeated)
            {
                Dialect.NoErrorReply = entry;
                var line = $"\"Replies\": {{ \"NoError\": {Dialect.PatternOf(entry)} }}";
                Dialect.Report(new($"the instrument answers {query} with {PlainText.Quote(entry)} when there is no error", line));
                return true;
            }

            last = entry;
        }

        return false;
    }

    // A query that the user gave is never dropped: its failure is an error that names it.
    void DropErrorQueue(string query)
    {
        if (settings.Commands.Errors is null)
        {
            Dialect.LacksErrorQueue = true;
            var seen = $"the instrument does not support {query}, so Bench confirms the settings only by reading them back";
            Dialect.Report(new(seen, "\"Commands\": { \"Errors\": \"\" }"));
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

            link.Io.MarkOutOfSync();
        }

        return null;
    }
}
